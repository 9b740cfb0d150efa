import { reasonOf, showMessage, type Model } from './model.ts'
import { chooseSource } from './navigation.ts'
import { rowsOf } from '../../bridge/protocol/tables.ts'
import type { Source } from './source.ts'
import { randomId } from '../../bridge/protocol/transport.ts'
import { withPlaces } from '../places/panel-places.ts'
import { formatBytes, formatCount } from '../widgets/format.ts'
import { answerOffline } from '../../bridge/analysis/recordings/answer-offline.ts'
import { exportRecording } from '../../bridge/analysis/recordings/export.ts'
import { importRecording, type RecordingFile } from '../../bridge/analysis/recordings/import.ts'

const REVOKE_AFTER_MS = 60_000

/** Shows a file in place of any recording that is open. If it cannot be read, all stays as it is. */
export async function openRecording(model: Model, file: RecordingFile): Promise<void> {
  try {
    const opened = await importRecording(file)
    const { tables, damaged } = opened
    const notice = damaged ? `${formatCount(damaged, 'damaged part')} of the file left out` : opened.notice
    const source: Source = {
      key: `file:${randomId()}`,
      kind: 'recording',
      frame: Infinity,
      fileName: file.name,
      notice,
      tables,
      ...answerOffline(opened),
    }
    closeRecording(model)
    model.update((state) => {
      state.sources.push(source)
      chooseSource(state, source.key)
      if (state.view === 'stores' && rowsOf(tables, 'timeline').length) state.view = 'timeline'
      state.message = undefined
    })
  } catch (error) {
    showMessage(model, 'bad', reasonOf(error))
  }
}

export function closeRecording(model: Model): void {
  model.update((state) => {
    for (const { key, kind } of state.sources) if (kind === 'recording') delete state.focus[key]
    state.sources = state.sources.filter(({ kind }) => kind !== 'recording')
    chooseSource(state, undefined)
  })
}

export async function saveRecording(model: Model, source: Source): Promise<void> {
  try {
    const { text, cutShort } = await exportRecording(await withPlaces(model, source))
    const file = new Blob([text], { type: 'application/json' })
    const link = document.createElement('a')
    link.href = URL.createObjectURL(file)
    link.download = `storelens-${new Date().toISOString().slice(0, 19).replace(/[T:]/g, '-')}.json`
    link.click()
    setTimeout(() => URL.revokeObjectURL(link.href), REVOKE_AFTER_MS)
    const saved = `Saved ${link.download} (${formatBytes(file.size)})`
    if (cutShort)
      showMessage(
        model,
        'warn',
        `${saved}. The insides of ${formatCount(cutShort, 'value')} are left out: too large, or no longer held by the page.`,
      )
    else showMessage(model, 'plain', saved)
  } catch (error) {
    showMessage(model, 'bad', `The recording was not saved. ${reasonOf(error)}`)
  }
}
