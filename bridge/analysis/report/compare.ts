import type { RenderCounts } from './render-counts.ts'
import { compareCounts, exceeds } from './renders-more.ts'
import type { Finding } from './types.ts'

/** One side of a comparison. */
export interface Run {
  findings: readonly Finding[]
  /** From `countRenders`. Without them on both sides, only the findings' own renders are compared. */
  counts?: RenderCounts
  /** The first release made it, which knew fewer faults and called some components otherwise. */
  older?: boolean
}

export interface CompareOptions {
  /** The percentage by which a finding may grow and still be the same. */
  tolerance?: number
  /** Lets a finding that rests on time be new or worse. */
  time?: boolean
}

export interface ChangedFinding {
  /** `uncovered` was not found before, or was smaller, but its components render no more than they did. */
  change: 'new' | 'worse' | 'uncovered' | 'better' | 'gone' | 'same'
  /** As it is now, or as it was if it has gone. */
  finding: Finding
  /** Renders in the baseline, and now. */
  before: number
  after: number
}
type Change = ChangedFinding['change']

const ORDER: Change[] = ['new', 'worse', 'uncovered', 'better', 'gone', 'same']

/** A slow machine is enough to find these. */
const RESTS_ON_TIME = new Set(['costly-render'])

/** What the first release could find. Its baseline says nothing of any other fault. */
const FIRST_FAULTS = new Set(
  `changing-key context derived-state equal-children equal-copy equal-prop equal-state equal-write fresh-selection
  idle-update new-function parent remount whole-store wide-subscription`.split(/\s+/),
)

/** What a component goes by when its own name is not found. */
const UNNAMED = /^(Anonymous|observerComponent)|</

export const fails = ({ change }: ChangedFinding): boolean => change === 'new' || change === 'worse'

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

/** The findings of one run that have one key. */
interface Paired {
  finding: Finding
  renders: number
  positions: number[]
}

function pair(findings: readonly Finding[]): Map<string, Paired> {
  const pairs = new Map<string, Paired>()
  findings.forEach((finding, position) => {
    const key = pairingKey(finding)
    const paired = pairs.get(key) ?? pairs.set(key, { finding, renders: 0, positions: [] }).get(key)!
    paired.renders += finding.renders
    paired.positions.push(position)
  })
  return pairs
}

const namesIn = ({ events, updates }: RenderCounts): Set<string> =>
  new Set([events, ...updates].flatMap(({ components }) => components.map(({ name }) => name)))

/** Judges a finding by how often its components render in both runs. */
function judgeByCounts(before: RenderCounts, now: RenderCounts, older: boolean, tolerance: number) {
  const [rendersMore, rendersLess] = [compareCounts(before, now), compareCounts(now, before)]
  const [oldNames, names] = [namesIn(before), namesIn(now)]
  const lostNames = [...oldNames].filter((name) => !names.has(name) && (older || UNNAMED.test(name)))

  return (current: Paired, old: Paired | undefined): Change => {
    const own = current.finding.components
    // An older release may have listed a component under a name that no longer occurs.
    const components = new Set(own.every((name) => oldNames.has(name)) ? own : [...own, ...lostNames])
    const question = { components, findings: current.positions, known: !!old, tolerance: 0 }
    if (!old) return rendersMore(question) ? 'new' : 'uncovered'

    const showsIn = ({ updates }: RenderCounts, { positions }: Paired): boolean =>
      updates.some(
        ({ findings, components: rendered }) =>
          findings?.some((position) => positions.includes(position)) ??
          rendered.some(({ name }) => components.has(name)),
      )
    const hasUpdates = showsIn(before, old) || showsIn(now, current)
    const hasGrown = exceeds(current.renders, old.renders, tolerance)
    if (!hasUpdates) {
      if (hasGrown) return rendersMore(question) ? 'worse' : 'uncovered'
      return current.renders < old.renders ? 'better' : 'same'
    }
    // With fewer ticks the total may even fall while each tick costs more, so only an equal one says anything.
    if (current.renders === old.renders && before.updates.length === now.updates.length) return 'same'
    if (rendersMore({ ...question, tolerance })) return 'worse'
    return current.renders < old.renders && rendersLess({ ...question, findings: old.positions })
      ? 'better'
      : 'same'
  }
}

function judgeByFindings(older: boolean, tolerance: number) {
  return ({ finding, renders }: Paired, old: Paired | undefined): Change => {
    if (!old) return older && !FIRST_FAULTS.has(finding.fault) ? 'uncovered' : 'new'
    return exceeds(renders, old.renders, tolerance) ? 'worse' : renders < old.renders ? 'better' : 'same'
  }
}

/**
 * What is new, worse, uncovered, better and gone since a baseline. The renders of a person's events are compared in
 * total, and those of a timer or a reply for each update. Neither time nor the findings' order changes a verdict.
 */
export function compareFindings(baseline: Run, now: Run, options: CompareOptions = {}): ChangedFinding[] {
  const { tolerance = 0, time = false } = options
  const { counts, older = false } = baseline
  const judge =
    counts && now.counts
      ? judgeByCounts(counts, now.counts, older, tolerance)
      : judgeByFindings(older, tolerance)

  function changeOf(current: Paired, old: Paired | undefined): Change {
    if (!RESTS_ON_TIME.has(current.finding.fault)) return judge(current, old)
    if (!time) return old ? 'same' : 'uncovered'
    return old ? judge(current, old) : older ? 'uncovered' : 'new'
  }

  const [earlier, later] = [pair(baseline.findings), pair(now.findings)]
  const changes = [...later].map(([key, current]): ChangedFinding => {
    const old = earlier.get(key)
    const { finding, renders: after } = current
    return { change: changeOf(current, old), finding, before: old?.renders ?? 0, after }
  })
  for (const [key, { finding, renders: before }] of earlier) {
    if (!later.has(key)) changes.push({ change: 'gone', finding, before, after: 0 })
  }
  return changes.sort((a, b) => ORDER.indexOf(a.change) - ORDER.indexOf(b.change))
}
