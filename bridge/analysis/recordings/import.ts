import { isRecord } from '../../protocol/shape.ts'
import { readJson } from './decode.ts'
import { FORMAT, fromFile, type Opened } from './format.ts'
import { fromReduxExport } from './redux-export.ts'

export const IMPORT_BYTES = 250_000_000

export interface RecordingFile {
  name: string
  size: number
  arrayBuffer(): Promise<ArrayBuffer>
}

/** Opens a Storelens recording or an export of Redux DevTools. It rejects with the file's name and the cause. */
export async function importRecording(file: RecordingFile): Promise<Opened> {
  try {
    if (file.size > IMPORT_BYTES) throw new Error(`it is larger than the limit of ${IMPORT_BYTES / 1e6} MB.`)
    const data = readJson(new Uint8Array(await file.arrayBuffer()))
    const opened = isRecord(data) && data.format === FORMAT ? fromFile(data) : fromReduxExport(data)
    if (!opened)
      throw new Error('it is JSON, but neither a Storelens recording nor an export of Redux DevTools.')
    return opened
  } catch (error) {
    throw new Error(`storelens: ${file.name} cannot be opened: ${(error as Error).message}`, { cause: error })
  }
}
