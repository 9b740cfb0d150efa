import { useRef, type ReactNode } from 'react'
import { useModel, usePanel, useSource, useStatus } from '../model/hooks.ts'
import { chooseSource, goBack } from '../model/navigation.ts'
import { isWorthListing, sourceName, type Source } from '../model/source.ts'
import { openRecording } from '../model/recording-files.ts'
import { Badge, Button, Select } from '../widgets/index.ts'
import { SaveRecording } from './save-recording.tsx'
import { Settings } from './settings.tsx'

const PREFIXES: Record<Source['kind'], string> = { live: '', earlier: 'Earlier: ', recording: 'File: ' }

function SourceSelect(): ReactNode {
  const model = useModel()
  const current = useSource((source) => source?.key)
  const sources = usePanel((state) => state.sources).filter(
    (source) => source.key === current || (source.kind !== 'earlier' && isWorthListing(source)),
  )
  if (!current || sources.length < 2) return null
  return (
    <Select
      label="Frame or recording"
      value={current}
      options={sources.map((source) => ({
        value: source.key,
        label: PREFIXES[source.kind] + sourceName(source),
      }))}
      onChange={(key) => model.update((state) => chooseSource(state, key))}
    />
  )
}

function OpenRecording(): ReactNode {
  const model = useModel()
  const picker = useRef<HTMLInputElement>(null!)
  return (
    <>
      <Button icon="import" label="Open a recording" onClick={() => picker.current.click()} />
      <input
        ref={picker}
        type="file"
        hidden
        onChange={({ target }) => {
          const file = target.files?.[0]
          if (file) void openRecording(model, file).then(() => (target.value = ''))
        }}
      />
    </>
  )
}

export function HeadControls({ children }: { children?: ReactNode }): ReactNode {
  const model = useModel()
  const hasTrail = usePanel((state) => state.trail.length > 0)
  const live = useSource((source) => source?.kind === 'live')
  const readOnly = useStatus()?.readOnly
  return (
    <div className="head-controls">
      {hasTrail && (
        <Button
          icon="back"
          label="Back"
          title="Back to where the link was (Alt+←)"
          onClick={() => model.update(goBack)}
        />
      )}
      {live && readOnly && <Badge title="The app does not let the panel change it">read-only</Badge>}
      <SourceSelect />
      <OpenRecording />
      <SaveRecording />
      <Settings />
      {children}
    </div>
  )
}
