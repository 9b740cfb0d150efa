import type { Finding } from './types.ts'

export interface ChangedFinding {
  change: 'new' | 'worse' | 'better' | 'gone' | 'same'
  /** As it is now, or as it was if it has gone. */
  finding: Finding
  /** Renders in the baseline, and now. */
  before: number
  after: number
}

const ORDER: ChangedFinding['change'][] = ['new', 'worse', 'better', 'gone', 'same']

/** With no map, a file is a script's address, whose host, port and hash differ from build to build. */
const fileOf = ({ at }: Finding): string =>
  !at
    ? ''
    : /^https?:/.test(at.file)
      ? at.file.replace(/^https?:\/\/[^/]*|[-.][\w-]{8,}(?=\.m?js)|\?.*/g, '')
      : at.file

/** Never the line, which moves whenever the code above it changes. */
export const pairingKey = (finding: Finding): string =>
  JSON.stringify([finding.fault, [...finding.components].sort(), fileOf(finding)])

function tally(findings: readonly Finding[]): Map<string, { finding: Finding; renders: number }> {
  const totals = new Map<string, { finding: Finding; renders: number }>()
  for (const finding of findings) {
    const key = pairingKey(finding)
    const first = totals.get(key)
    totals.set(key, { finding: first?.finding ?? finding, renders: (first?.renders ?? 0) + finding.renders })
  }
  return totals
}

/**
 * What is new, worse, better and gone since a baseline. It compares renders and never time, so a noisy machine
 * changes nothing. `tolerance` is the percentage by which a finding may grow and still be the same.
 */
export function compareFindings(
  baseline: readonly Finding[],
  now: readonly Finding[],
  tolerance = 0,
): ChangedFinding[] {
  const [old, current] = [tally(baseline), tally(now)]
  const changes: ChangedFinding[] = []
  for (const [key, { finding, renders: after }] of current) {
    const before = old.get(key)?.renders
    const grew = before !== undefined && (after - before) * 100 > before * tolerance
    const change = before === undefined ? 'new' : grew ? 'worse' : after < before ? 'better' : 'same'
    changes.push({ change, finding, before: before ?? 0, after })
  }
  for (const [key, { finding, renders: before }] of old) {
    if (!current.has(key)) changes.push({ change: 'gone', finding, before, after: 0 })
  }
  return changes.sort((a, b) => ORDER.indexOf(a.change) - ORDER.indexOf(b.change))
}
