import type { PatchRow } from '../../../bridge/protocol/core.ts'
import { isLongString, type Value } from '../../../bridge/protocol/value.ts'
import type { Entry, Line } from './lines.ts'

/** A key adds or deletes one character, which may take two code units. */
const KEY_LENGTH = 2

const isHidden = (value: Value | undefined): boolean => (value as { type?: string })?.type === 'redacted'
const isTypable = (value: Value | undefined): value is string | number =>
  typeof value === 'string' || typeof value === 'number'

function differsByOneKey(a: string, b: string): boolean {
  const [short, long] = a.length < b.length ? [a, b] : [b, a]
  const added = long.length - short.length
  if (!added || added > KEY_LENGTH) return false
  let at = 0
  while (at < short.length && short[at] === long[at]) at++
  return short.slice(at) === long.slice(at + added)
}

/** Of a long text only the length can be compared, and of a hidden one nothing. */
function looksTyped({ before, after }: PatchRow): boolean {
  if (isHidden(after)) return isHidden(before) || before === ''
  if (isTypable(before) && isTypable(after)) return differsByOneKey(`${before}`, `${after}`)
  const [was, is] = [before, after].map((value = null) =>
    isLongString(value) ? value.size : typeof value === 'string' ? value.length : NaN,
  )
  return was !== is && Math.abs(was! - is!) <= KEY_LENGTH
}

/** The same for all entries that typing in one field makes. A failure is never folded away. */
function fieldOf({ store, action, patches, status, origin }: Entry): string | undefined {
  const typed = status !== 'failed' && patches.find(looksTyped)
  return typed ? `${store} ${action} ${origin} ${typed.path}` : undefined
}

/** The lines in runs: one for each field while the typing goes on, and one of its own for each other line. */
function runsOf(lines: readonly Line[]): Line[][] {
  const runs: Line[][] = []
  // One key may write to several stores, whose entries then take turns.
  const open = new Map<string, Line[]>()
  for (const line of lines) {
    const field = line.entry && fieldOf(line.entry)
    const run = field ? open.get(field) : undefined
    if (run) {
      run.push(line)
      continue
    }
    if (!field || [...open.values()].some(({ length }) => length > 1)) open.clear()
    runs.push([line])
    if (field) open.set(field, runs.at(-1)!)
  }
  return runs
}

/**
 * Shows only the last entry of each run of keystrokes. A run is open if `opened` has its key, or if `isWanted` one of
 * the entries that would be hidden.
 */
export function foldKeystrokes(
  lines: readonly Line[],
  opened: readonly string[],
  isWanted: (line: Line) => boolean,
): Line[] {
  const replaced = new Map<Line, Line | null>()
  for (const run of runsOf(lines)) {
    if (run.length < 2) continue
    const [earlier, last, { key }] = [run.slice(0, -1), run.at(-1)!, run[0]!]
    const isOpen = opened.includes(key) || earlier.some(isWanted)
    if (!isOpen) for (const line of earlier) replaced.set(line, null)
    replaced.set(last, { ...last, fold: { key, count: run.length, isOpen } })
  }
  return lines.flatMap((line) => (replaced.has(line) ? (replaced.get(line) ?? []) : line))
}
