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

/** As Vite, esbuild, webpack, Parcel and Turbopack put one in a script's name. */
const HASH = /(?:[-.][\w-]{8}|[-.]?[\da-f]{8,})(?=(?:\.[a-z]+)?\.[cm]?js$)/

/** The part of a finding's file that stays from build to build, and from machine to machine. */
function fileOf({ at }: Finding): string {
  const file = at?.file.replaceAll('\\', '/') ?? ''
  // With no map, it is a script's address.
  const path = /^https?:/.test(file) ? file.replace(/^https?:\/\/[^/]*|[?#].*/g, '').replace(HASH, '') : file
  // pnpm puts a version into the way to a package.
  return path.split('node_modules/').at(-1)!
}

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
