// For Node alone.
import { readdir, readFile, stat } from 'node:fs/promises'
import { join } from 'node:path'
import { type MapFile } from './types.ts'
import { MOST_BYTES, TOO_LARGE } from '../../protocol/script-files.ts'

async function readMap(path: string): Promise<string> {
  if ((await stat(path)).size > MOST_BYTES) throw new Error(TOO_LARGE)
  return readFile(path, 'utf8')
}

/** The `.map` files in a folder and below it. None is read until it is needed. */
export async function readMapFolder(folder: string): Promise<MapFile[]> {
  const names = await readdir(folder, { recursive: true }).catch((error: NodeJS.ErrnoException) => {
    const isMissing = error.code === 'ENOENT' || error.code === 'ENOTDIR'
    const cause = isMissing ? 'there is no such folder' : error.message
    throw new Error(`storelens: the source maps in ${folder} cannot be read: ${cause}.`, { cause: error })
  })
  const maps = names.filter((name) => name.endsWith('.map')).sort()
  return maps.map((name) => ({ name, read: () => readMap(join(folder, name)) }))
}
