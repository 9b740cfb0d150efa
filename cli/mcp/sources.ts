import { readFile, realpath } from 'node:fs/promises'
import { isAbsolute, relative } from 'node:path'
import type { Excerpt } from '../../bridge/analysis/places/types.ts'
import type { Place } from '../../bridge/analysis/report/types.ts'
import { shortened } from '../print/text.ts'

export type ReadLines = (place: Place) => Promise<{ number: number; text: string }[] | undefined>
export type ReadExcerpt = (place: Place) => Promise<Excerpt | undefined>

const LINES_AROUND = 5
const LINE_CHARACTERS = 160

/** A recording may name any path, so only a script under the working folder is read. */
async function readFromDisk(file: string): Promise<Excerpt | undefined> {
  const path = await realpath(file)
  const way = relative(await realpath('.'), path)
  if (way.startsWith('..') || isAbsolute(way) || !/\.[cm]?[jt]sx?$/.test(path)) return
  return { firstLine: 1, lines: (await readFile(path, 'utf8')).split(/\r?\n/) }
}

/** The source that the page ran comes first, because the file may have been edited since. */
export const sourceReader =
  (fromMaps: ReadExcerpt | undefined): ReadLines =>
  async (place) => {
    const excerpt = (await fromMaps?.(place)) ?? (await readFromDisk(place.file).catch(() => undefined))
    return excerpt?.lines
      .map((text, at) => ({ number: excerpt.firstLine + at, text: shortened(text, LINE_CHARACTERS) }))
      .filter(({ number }) => Math.abs(number - place.line) <= LINES_AROUND)
  }
