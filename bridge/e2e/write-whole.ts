import { randomUUID } from 'node:crypto'
import { mkdir, rename, rm, writeFile } from 'node:fs/promises'
import { dirname, join } from 'node:path'

/** Writes beside the file and then renames, so that the file is either as it was or complete. */
export async function writeWhole(path: string, text: string): Promise<void> {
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
