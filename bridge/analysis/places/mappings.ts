import { decodedMappings, TraceMap, type SourceMapSegment } from '@jridgewell/trace-mapping'
import type { Pause } from './types.ts'

/** Characters that are decoded between two pauses. */
const PIECE = 100_000
/** A segment that moves nothing but the column, by so much that it sorts last. It shows where a piece's counts end. */
const PROBE = 'gggggQAAAA'
const PROBE_COLUMN = 2 ** 28

const decode = (mappings: string) =>
  decodedMappings(new TraceMap({ version: 3, sources: [], names: [], mappings })) as unknown as number[][][]

/**
 * A map's segments, line by line. Decoding a large map in one go would hold the thread for a second, so it is done in
 * pieces. Each number counts from the last, and so a piece's numbers are moved by where the pieces before it ended.
 */
export async function decodeMappings(mappings: string, pause: Pause): Promise<SourceMapSegment[][]> {
  const lines: number[][][] = [[]]
  const counts = [0, 0, 0, 0, 0]
  const separator = /[,;]/g
  for (let from = 0; from < mappings.length;) {
    separator.lastIndex = from + PIECE
    const to = separator.test(mappings) ? separator.lastIndex : mappings.length
    const piece = mappings.slice(from, to)
    if (/[^\w+/,;]/.test(piece)) throw new Error('its mappings are damaged')
    const decoded = decode(/[,;]$/.test(piece) ? piece + PROBE : `${piece},${PROBE}`)
    const ends = decoded.at(-1)!.pop()!
    decoded.forEach((segments, index) => {
      if (index) counts[0] = 0
      if (index) lines.push([])
      const line = lines.at(-1)!
      for (const segment of segments) {
        for (let field = 0; field < segment.length; field++) segment[field]! += counts[field]!
        line.push(segment)
      }
    })
    ends[0]! -= PROBE_COLUMN
    ends.forEach((end, field) => (counts[field]! += end))
    from = to
    await pause()
  }
  return lines as SourceMapSegment[][]
}
