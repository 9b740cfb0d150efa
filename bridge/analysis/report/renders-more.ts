// Whether some components render more in one run than in another, however the timers and replies happened to fall.
import type { CountedUpdate, RenderCounts } from './render-counts.ts'

type Stretch = RenderCounts['events']
type Measure = (stretch: Stretch) => number

export interface Question {
  components: ReadonlySet<string>
  /** The positions of their finding in the later run. Where it did not show, nothing is compared. */
  findings?: readonly number[]
  /** The earlier run has that finding too. */
  known: boolean
  /** The percentage by which the renders may grow. */
  tolerance: number
}

const most = (numbers: readonly number[]): number => numbers.reduce((a, b) => Math.max(a, b), 0)
const least = (numbers: readonly number[]): number => numbers.reduce((a, b) => Math.min(a, b), Infinity)
const sum = (numbers: readonly number[]): number => numbers.reduce((a, b) => a + b, 0)

export const exceeds = (now: number, before: number, tolerance: number): boolean =>
  (now - before) * 100 > before * tolerance

/** The updates that set the same states, such as all the ticks of one clock. */
function bySources(updates: readonly CountedUpdate[]): Map<string, CountedUpdate[]> {
  const groups = new Map<string, CountedUpdate[]>()
  for (const update of updates) {
    const key = JSON.stringify(update.sources)
    if (!groups.get(key)?.push(update)) groups.set(key, [update])
  }
  return groups
}

export function compareCounts(before: RenderCounts, now: RenderCounts) {
  const [earlier, later] = [bySources(before.updates), bySources(now.updates)]
  const laterSources = new Set(now.updates.flatMap(({ sources }) => sources))
  const earlierWhere = (test: (sources: string[]) => boolean): CountedUpdate[][] =>
    [...earlier.values()].filter(([first]) => test(first!.sources))

  /** Two updates may share a commit in one run and not in the other, and a cure may have moved or renamed a state. */
  function counterpartsOf(key: string, own: readonly string[]): CountedUpdate[][] {
    if (earlier.has(key)) return [earlier.get(key)!]
    const sharing = earlierWhere((sources) => sources.some((source) => own.includes(source)))
    return sharing.length
      ? sharing
      : earlierWhere((sources) => !sources.some((source) => laterSources.has(source)))
  }

  /** The replies that came with this one or just after it, and might have come first. A clock has its later ticks to go by. */
  function rivalsOf(group: readonly CountedUpdate[], own: readonly string[]): CountedUpdate[] {
    const last = group.at(-1)!
    if (group.at(-2)?.after === last.after) return []
    return before.updates
      .slice(before.updates.indexOf(last))
      .filter(({ after, sources }) => after === last.after && sources.some((source) => !own.includes(source)))
  }

  return function rendersMore({ components, findings, known, tolerance }: Question): boolean {
    const total =
      (field: 'renders' | 'mounts'): Measure =>
      (stretch) =>
        sum(stretch.components.map((counted) => (components.has(counted.name) ? counted[field] : 0)))
    const [renders, mounts] = [total('renders'), total('mounts')]
    const again: Measure = (stretch) => renders(stretch) - mounts(stretch)
    const shows = (stretch: Stretch): boolean =>
      findings?.some((position) => stretch.findings?.includes(position) ?? true) ?? true

    if (shows(now.events) && exceeds(renders(now.events), renders(before.events), tolerance)) return true

    const largest = most([before.events, ...before.updates].map(renders))
    return [...later].some(([key, group]) => {
      const updates = group.filter((update) => shows(update) && renders(update))
      if (!updates.length) return false
      const { sources } = group[0]!
      const counterparts = counterpartsOf(key, sources)
      const raced = sum(counterparts.flatMap((others) => rivalsOf(others, sources)).map(mounts))
      return [renders, again].some((measure) => {
        const allowed = raced + sum(counterparts.map((others) => most(others.map(measure))))
        const each = updates.map((update) => measure(update) / update.setters)
        if (!known) return exceeds(most(each), allowed, tolerance)
        // A tick may find a list longer than any tick of the baseline did, so one large update proves nothing.
        return (
          exceeds(most(each), Math.max(allowed, largest), tolerance) ||
          (counterparts.length > 0 && exceeds(least(each), allowed, tolerance))
        )
      })
    })
  }
}
