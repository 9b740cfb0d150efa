// Puts what a profile shows into a recording's tables, so that the report needs nothing else.
import { findRow, rowsOf, type Tables } from '../../protocol/tables.ts'
import type { Row } from '../../protocol/topics.ts'
import { describeFunction } from '../places/functions.ts'
import type { Locator } from '../places/locator.ts'
import { lastWhere } from '../places/text.ts'
import { findOwners } from './owners.ts'
import type { Sampled, SampledCall } from './samples.ts'
import { findSlowest, keyOf, rounded, type OwnedSample } from './slow-line.ts'

type Commit = Row<'commits'>
type Work = Omit<Row<'profile'>, 'id'>
type Components = ReadonlySet<number>

/** A commit's time is cut to whole milliseconds. */
const CLOCK_STEP = 1
/** Less than this is a few samples, which say nothing of where the time went. */
const LEAST_MS = 1
const MOST_ROWS = 200

const totalOf = (samples: readonly OwnedSample[]): number => samples.reduce((sum, { ms }) => sum + ms, 0)

function addTo<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  if (!lists.get(key)?.push(item)) lists.set(key, [item])
}

/** The renders of one function in one commit, and the samples since the last such commit. */
interface Share {
  readonly time: number
  readonly renders: Commit['renders']
  readonly repeats: number
  readonly samples: OwnedSample[]
}

/** A sample belongs to the next commit in which its component rendered. With none, React threw that render away. */
function shareOut(commits: readonly Commit[], renders: Map<Components, OwnedSample[]>): Share[][] {
  const sharesOf = new Map<number, Share[]>()
  const all = [...renders.keys()].map((components) => {
    const shares: Share[] = []
    for (const id of components) sharesOf.set(id, shares)
    return shares
  })
  for (const commit of commits) {
    const inCommit = new Map<Share[], Commit['renders']>()
    for (const render of commit.renders)
      if (sharesOf.has(render.component)) addTo(inCommit, sharesOf.get(render.component)!, render)
    for (const [shares, own] of inCommit)
      shares.push({ time: commit.time, renders: own, repeats: commit.repeats || 1, samples: [] })
  }
  ;[...renders.values()].forEach((samples, index) => {
    const shares = all[index]!
    const folded = shares.findLast(({ repeats }) => repeats > 1)
    for (const sample of samples)
      (shares[lastWhere(shares, ({ time }) => time + CLOCK_STEP < sample.time) + 1] ?? folded)?.samples.push(
        sample,
      )
  })
  return all
}

async function describeRenders(shares: Share[], tables: Tables, locator: Locator): Promise<Work[]> {
  const ms = totalOf(shares.flatMap(({ samples }) => samples))
  if (ms < LEAST_MS) return []
  // What a mount alone does is not what a person waits for at each update.
  const updates = shares.filter(({ renders }) => renders.some(({ causes }) => causes[0]?.kind !== 'mount'))
  const later = updates.flatMap(({ samples }) => samples)
  const telling = totalOf(later) >= LEAST_MS ? later : shares.flatMap(({ samples }) => samples)
  const { component, name } = shares[0]!.renders[0]!
  const source = findRow(rowsOf(tables, 'components'), component)?.source
  const { place = null, library = null, name: real = name } = findRow(rowsOf(tables, 'places'), source) ?? {}
  const slowest = await findSlowest(telling, locator)
  return [
    {
      kind: 'render',
      component,
      name: real,
      place,
      library,
      ms: rounded(ms),
      samples: later.length,
      ...slowest,
    },
  ]
}

async function describeEffect(samples: OwnedSample[], locator: Locator): Promise<Work[]> {
  const ms = totalOf(samples)
  if (ms < LEAST_MS) return []
  const { within = null, place, library } = await describeFunction(samples[0]!.root.start, locator)
  const slowest = await findSlowest(samples, locator)
  return [{ kind: 'effect', name: within, place, library, ms: rounded(ms), ...slowest }]
}

/** A folded commit has lost its time, so all the renders of such a component share all of its samples. */
const poolsOf = (shares: Share[]): Share[][] =>
  shares.some(({ repeats }) => repeats > 1) ? [shares] : shares.map((share) => [share])

/** The tables with a time for each render that React gave none. Its instances in one commit share theirs evenly. */
function withDurations(
  tables: Tables,
  pools: readonly Share[][],
  wasSampled: (commit: Commit, component: number) => boolean,
) {
  const times = new Map<object, number>()
  for (const pool of pools) {
    const count = pool.reduce((sum, { renders, repeats }) => sum + renders.length * repeats, 0)
    const each = rounded(totalOf(pool.flatMap(({ samples }) => samples)) / count)
    for (const { renders } of pool) for (const render of renders) times.set(render, each)
  }
  const totals = new Map<number, number>()
  const plus = (known: number | undefined, added: number | undefined): number | undefined =>
    added === undefined ? known : rounded((known ?? 0) + added)
  let untimed = 0
  const commits = rowsOf(tables, 'commits').map((commit) => {
    let { duration: total } = commit
    const renders = commit.renders.map((render) => {
      if (render.duration !== undefined || !wasSampled(commit, render.component)) return render
      const duration = times.get(render) ?? 0
      total = plus(total, duration)
      totals.set(render.component, duration * (commit.repeats || 1) + (totals.get(render.component) ?? 0))
      return { ...render, duration }
    })
    if (total === undefined) untimed += renders.length
    return { ...commit, renders, duration: total }
  })
  const components = rowsOf(tables, 'components').map((row) => ({
    ...row,
    duration: plus(row.duration, totals.get(row.id)),
  }))
  return {
    untimed,
    commits: { rows: commits, omitted: tables.commits?.omitted ?? 0 },
    components: { rows: components, omitted: tables.components?.omitted ?? 0 },
  }
}

/** `untimed` counts the renders of the commits that the sampler did not see. */
export async function addProfile(
  tables: Tables,
  stretches: readonly Sampled[],
  locator: Locator,
): Promise<{ tables: Tables; untimed: number }> {
  const { ownerOf, scriptOf } = await findOwners(tables, locator)
  const renders = new Map<Components, OwnedSample[]>()
  const effects = new Map<string, OwnedSample[]>()
  const calls = new Set<SampledCall | undefined>()
  for (const sample of stretches.flatMap(({ samples }) => samples)) {
    const { root, components } = (await ownerOf(sample.call)) ?? {}
    if (components) addTo(renders, components, { ...sample, root: root! })
    else if (root) addTo(effects, keyOf(root.start), { ...sample, root })
    calls.add(sample.call)
  }
  // A frame of another site runs in another process, which the sampler does not see.
  const siteOf = (address: string): string => address.split('/', 3).join('/')
  const sites = new Set([...calls].map((call) => siteOf(call!.start.file)))
  sites.add(siteOf(rowsOf(tables, 'status')[0]?.url ?? ''))
  const wasSampled = ({ time }: Commit, component: number): boolean =>
    scriptOf.has(component) &&
    sites.has(siteOf(scriptOf.get(component)!)) &&
    stretches.some(({ from, to }) => from - CLOCK_STEP <= time && time <= to + CLOCK_STEP)

  const shares = shareOut(rowsOf(tables, 'commits'), renders)
  const work: Work[] = []
  for (const own of shares) work.push(...(await describeRenders(own, tables, locator)))
  for (const samples of effects.values()) work.push(...(await describeEffect(samples, locator)))
  const rows = work
    .sort((a, b) => b.ms - a.ms)
    .slice(0, MOST_ROWS)
    .map((row, id) => ({ id, ...row }))
  const { untimed, ...timed } = withDurations(tables, shares.flatMap(poolsOf), wasSampled)
  return { tables: { ...tables, ...timed, profile: { rows, omitted: work.length - rows.length } }, untimed }
}
