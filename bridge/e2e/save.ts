import { randomUUID } from 'node:crypto'
import { mkdir, rename, rm, writeFile } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { toFile } from '../analysis/recordings/format.ts'
import { IMPORT_BYTES } from '../analysis/recordings/import.ts'
import type { NotedRecording } from './watch.ts'

/** Writes beside the file and then renames, so that the file is either as it was or complete. */
async function writeWhole(path: string, text: string): Promise<void> {
  const draft = join(dirname(path), `.storelens-${randomUUID()}.tmp`)
  try {
    await mkdir(dirname(path), { recursive: true })
    await writeFile(draft, text, { flush: true })
    await rename(draft, path)
  } catch (error) {
    await rm(draft, { force: true }).catch(() => {})
    throw new Error(`storelens: ${path} was not saved: ${(error as Error).message}`, { cause: error })
  }
}

export async function saveRecording(path: string, recording: NotedRecording): Promise<void> {
  const text = JSON.stringify(toFile(recording, recording.notes))
  if (Buffer.byteLength(text) > IMPORT_BYTES) {
    throw new Error(
      `storelens: ${path} was not saved: at over ${IMPORT_BYTES / 1e6} MB it could not be opened. Lower limit, or record fewer steps.`,
    )
  }
  await writeWhole(path, text)
}
