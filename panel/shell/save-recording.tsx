import { useState, type FormEvent, type ReactNode } from 'react'
import { TESTER_NOTE_CHARACTERS } from '../../bridge/analysis/recordings/format.ts'
import { useModel, useSource, useViewState } from '../model/hooks.ts'
import { currentSource } from '../model/model.ts'
import { saveRecording } from '../model/recording-files.ts'
import { Button, Section } from '../widgets/index.ts'
import { Popover } from '../widgets/popover.tsx'
import { UnmatchedRules } from './unmatched-rules.tsx'

function SaveForm({ onSaved }: { onSaved: () => void }): ReactNode {
  const model = useModel()
  // What was typed outlasts the form, which a click in the app closes.
  const [draft, setDraft] = useViewState<string | undefined>('recording.note', undefined)
  const savedNote = useSource((source) => source?.testerNote)
  const note = draft ?? savedNote ?? ''
  const [saving, setSaving] = useState(false)

  async function save(event: FormEvent): Promise<void> {
    event.preventDefault()
    const source = currentSource(model.getState())
    if (!source || saving) return
    setSaving(true)
    const isSaved = await saveRecording(model, source, note.trim())
    setSaving(false)
    if (!isSaved) return
    setDraft(undefined)
    onSaved()
  }

  return (
    <Section title="Save a recording">
      <form className="save-form" onSubmit={(event) => void save(event)}>
        <textarea
          className="field"
          aria-label="Note"
          placeholder="What did you do, and what went wrong? (optional)"
          rows={3}
          maxLength={TESTER_NOTE_CHARACTERS}
          autoFocus
          value={note}
          onChange={(event) => setDraft(event.target.value)}
        />
        <p className="soft">
          The file holds the app’s state and log, the address, the browser and the size of the window.
        </p>
        <UnmatchedRules />
        <Button label={saving ? 'Saving…' : 'Download'} primary />
      </form>
    </Section>
  )
}

export function SaveRecording(): ReactNode {
  const hasSource = useSource((source) => !!source)
  return (
    <Popover icon="export" label="Save a recording" disabled={!hasSource}>
      {(close) => <SaveForm onSaved={close} />}
    </Popover>
  )
}
