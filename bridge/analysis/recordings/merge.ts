import type { Update } from '../../protocol/client.ts'
import { applyUpdates, findRow, rowsOf, type Tables } from '../../protocol/tables.ts'
import type { Row, TableName } from '../../protocol/topics.ts'
import { countListed } from '../report/gaps.ts'
import type { Recorded } from './answer-offline.ts'
import { renumber, type Numbering } from './renumber.ts'

type AnyRow = { id: number; time?: number }

/** Tables of one row, which describes the page. */
const SINGLE_ROWS: readonly TableName[] = ['status', 'standIn', 'renderStatus']

const namesOf = (tables: Tables): TableName[] => Object.keys(tables) as TableName[]
const allRows = (tables: Tables): AnyRow[] =>
  namesOf(tables)
    .flatMap((name): readonly AnyRow[] => rowsOf(tables, name))
    .sort((a, b) => a.id - b.id)

/** The same in two loads for the same place in the app's code. */
function placeKey(tables: Tables, id: number | undefined): string {
  const raw = findRow(rowsOf(tables, 'rawPlaces'), id)
  const resolved = findRow(rowsOf(tables, 'places'), id)
  // Once it is mapped, it does not matter which script or which host it came from.
  if (resolved?.mapped)
    return JSON.stringify([raw?.kind, raw?.name, { ...resolved, id: 0, script: undefined }])
  // A component's stack is that of whichever element it happened to write first.
  const stack = raw?.kind === 'component' ? undefined : raw?.stack
  return JSON.stringify([
    { ...raw, id: 0, stack },
    { ...resolved, id: 0 },
  ])
}

/** What each place, script and component is known by in every load. */
function sharedKeys(tables: Tables): Map<number, string> {
  const keys = new Map(rowsOf(tables, 'rawPlaces').map(({ id }) => [id, placeKey(tables, id)]))
  for (const { id, url } of rowsOf(tables, 'scripts')) keys.set(id, url)
  const taken = new Map<string, number>()
  for (const { id, name, source } of rowsOf(tables, 'components')) {
    const key = `${name} ${placeKey(tables, source)}`
    // Components that one factory made look alike, and are told apart by their order.
    taken.set(key, (taken.get(key) ?? 0) + 1)
    keys.set(id, `${taken.get(key)} ${key}`)
  }
  return keys
}

/** New ids for each load, under which the logs of all loads are in the order of time. */
function numberTogether(loads: readonly Tables[]): Numbering[] {
  const ids = new Map<string, number>()
  const refs = new Map<string, number>()
  const numberOf = (known: Map<string, number>, key: string): number =>
    known.get(key) ?? known.set(key, known.size + 1).size
  const numberings = loads.map((tables, load): Numbering => {
    const keys = sharedKeys(tables)
    return {
      id: (old) => numberOf(ids, keys.get(old) ?? `${load}:${old}`),
      ref: (old) => numberOf(refs, `${load}:${old}`),
    }
  })
  const timed = loads.flatMap((tables, load) => {
    // A load keeps its own order, even if its clock was put back.
    let latest = 0
    return allRows(tables).map(({ id, time = 0 }) => ({ load, id, time: (latest = Math.max(latest, time)) }))
  })
  for (const { load, id } of timed.sort((a, b) => a.time - b.time)) numberings[load]!.id(id)
  return numberings
}

function addTotals(a: Row<'components'>, b: Row<'components'>): Row<'components'> {
  const wastes = new Map<string, Row<'components'>['wastes'][number]>()
  for (const { renders, findings } of [...a.wastes, ...b.wastes]) {
    const key = JSON.stringify(findings)
    wastes.set(key, { findings, renders: renders + (wastes.get(key)?.renders ?? 0) })
  }
  return {
    ...(a.renders - a.mounts >= b.renders - b.mounts ? a : b),
    renders: a.renders + b.renders,
    mounts: a.mounts + b.mounts,
    avoidable: a.avoidable + b.avoidable,
    likely: a.likely + b.likely,
    duration: a.duration === undefined ? b.duration : a.duration + (b.duration ?? 0),
    wastes: [...wastes.values()].sort((x, y) => y.renders - x.renders),
  }
}

function joinTable(table: TableName, loads: readonly Tables[], main: Tables): Update {
  const rows = new Map<number, AnyRow>()
  const sources = SINGLE_ROWS.includes(table) ? [main] : loads
  for (const row of sources.flatMap((tables): readonly AnyRow[] => rowsOf(tables, table))) {
    const known = table === 'components' && rows.get(row.id)
    rows.set(row.id, known ? addTotals(known as Row<'components'>, row as Row<'components'>) : row)
  }
  const omitted = sources.reduce((sum, tables) => sum + (tables[table]?.omitted ?? 0), 0)
  return { table, rows: [...rows.values()], removed: [], omitted } as unknown as Update
}

/** A table has only so many rows, so the joined log may drop commits that each load still had. */
function joinRenderStatus(joined: Tables, loads: readonly Tables[]): Tables {
  const rows = loads.flatMap((tables) => rowsOf(tables, 'renderStatus'))
  const main = rowsOf(joined, 'renderStatus')[0] ?? rows[0]
  if (!main) return joined
  const dropped = loads.reduce((sum, tables) => sum + countListed(tables), 0) - countListed(joined)
  const total = (field: 'seen' | 'unjudged' | 'unlisted'): number =>
    rows.reduce((sum, row) => sum + (row[field] ?? 0), 0)
  const status = {
    ...main,
    seen: total('seen') || undefined,
    unjudged: total('unjudged'),
    otherRenderers: [...new Set(rows.flatMap(({ otherRenderers = [] }) => otherRenderers))],
    guessing: rows.some(({ guessing }) => guessing),
    react: rows.some(({ react }) => react === 'found') ? 'found' : main.react,
    unlisted: total('unlisted') + dropped,
  }
  return { ...joined, renderStatus: { rows: [status], omitted: 0 } }
}

/**
 * One recording of several page loads and frames. A component or a place that several of them have becomes one row,
 * so that its finding stays one finding. `main` is the position of the one whose address and title it takes.
 */
export function mergeRecordings(recordings: readonly Recorded[], main = 0): Recorded {
  if (recordings.length === 1) return recordings[0]!
  const numberings = numberTogether(recordings.map(({ tables }) => tables))
  const parts = recordings.map(({ tables, pages, replies }, load) =>
    renumber({ tables, pages, replies }, numberings[load]!),
  )
  const loads = parts.map(({ tables }) => tables)
  const updates = [...new Set(loads.flatMap(namesOf))].map((name) => joinTable(name, loads, loads[main]!))
  return {
    tables: joinRenderStatus(applyUpdates({}, updates), loads),
    pages: parts.flatMap(({ pages }) => pages),
    replies: parts.flatMap(({ replies }) => replies),
  }
}
