import type { Line } from './lines.ts'

/**
 * The runs of keystrokes. While the typing in one field goes on, each action has a run, because one key may write to
 * several stores. A failure is never folded away.
 */
function runsOf(lines: readonly Line[]): Line[][] {
  const runs: Line[][] = []
  const open = new Map<string, Line[]>()
  let field: number | undefined
  for (const line of lines) {
    const { entry } = line
    const typedIn = entry?.status === 'failed' ? undefined : entry?.typedIn
    if (typedIn !== field) open.clear()
    field = typedIn
    if (!entry || field === undefined) continue
    const action = `${entry.store} ${entry.source} ${entry.action}`
    const run = open.get(action) ?? []
    if (!run.length) runs.push(run)
    run.push(line)
    open.set(action, run)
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
