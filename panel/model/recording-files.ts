import { reasonOf, showMessage, type Model, type ViewId } from './model.ts'
import { chooseSource } from './navigation.ts'
import { rowsOf, type Tables } from '../../bridge/protocol/tables.ts'
import type { Source } from './source.ts'
import { randomId } from '../../bridge/protocol/transport.ts'
import { withPlaces } from '../places/panel-places.ts'
import { formatBytes, formatCount } from '../widgets/format.ts'
import { answerOffline } from '../../bridge/analysis/recordings/answer-offline.ts'
import { exportRecording } from '../../bridge/analysis/recordings/export.ts'
import { importRecording, type RecordingFile } from '../../bridge/analysis/recordings/import.ts'

const REVOKE_AFTER_MS = 60_000

/** How the tester had left the panel's switches means nothing in a file. */
function withControlsOff(tables: Tables): Tables {
  const off = { paused: false, flashing: false, picking: false, picked: undefined }
  const rows = rowsOf(tables, 'renderStatus').map((row) => ({ ...row, ...off }))
  return { ...tables, renderStatus: { rows, omitted: 0 } }
}

function firstViewOf(tables: Tables): ViewId {
  if (rowsOf(tables, 'commits').length) return 'renders'
  return rowsOf(tables, 'timeline').length ? 'timeline' : 'stores'
}

/** Shows a file in place of any recording that is open. If it cannot be read, all stays as it is. */
export async function openRecording(model: Model, file: RecordingFile): Promise<void> {
  try {
    const opened = await importRecording(file)
    const { damaged, testerNote } = opened
    const tables = withControlsOff(opened.tables)
    const notice = damaged ? `${formatCount(damaged, 'damaged part')} of the file left out` : opened.notice
    const source: Source = {
      key: `file:${randomId()}`,
      kind: 'recording',
      frame: Infinity,
      fileName: file.name,
      notice,
      testerNote,
      tables,
      ...answerOffline(opened),
    }
    closeRecording(model)
    model.update((state) => {
      state.sources.push(source)
      chooseSource(state, source.key)
      state.view = firstViewOf(tables)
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

/** Says what came of it, and gives whether there is a file. */
export async function saveRecording(model: Model, source: Source, testerNote?: string): Promise<boolean> {
  try {
    const { text, cutShort } = await exportRecording({ ...(await withPlaces(model, source)), testerNote })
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
    return true
  } catch (error) {
    showMessage(model, 'bad', `The recording was not saved. ${reasonOf(error)}`)
    return false
  }
}
