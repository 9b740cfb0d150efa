// The rows of a list render alike, so a large commit is sent and saved with each kind of render written once.
import { ROW_CHARACTERS } from './limits.ts'
import { MOST_LISTED, type RenderRow } from './renders.ts'
import { isRecord } from './shape.ts'

/** In the order of the commit's renders, where nothing else is said. */
export interface PackedRenders {
  /** Each kind of render once, with no key, duration or values. */
  kinds: RenderRow[]
  /** Indexes into `kinds`. */
  renders: number[]
  /** The numbers of all the fields that hold the position of another render. */
  positions: number[]
  keys: [position: number, key: string][]
  values: [position: number, values: RenderRow['values']][]
  durations?: (number | null)[]
}

type Fields = Record<string, unknown>
type Commit = { renders: RenderRow[] }

/** A smaller commit is left as it is. */
const LEAST_PACKED = 20
/** The last kinds with one outline, to which a render is compared. */
const RECENT_KINDS = 8
const POSITIONS = new Set(['above', 'parent', 'writer', 'provider', 'maker', 'receiver'])
const OWN_FIELDS = new Set(['key', 'duration', 'values'])

function isSameKind(first: unknown, second: unknown): boolean {
  if (typeof first !== 'object' || typeof second !== 'object' || !first || !second) return false
  if (Array.isArray(first)) {
    const other = second as unknown[]
    return (
      first.length === other.length &&
      first.every((item, at) => item === other[at] || isSameKind(item, other[at]))
    )
  }
  const others = Object.keys(second)
  let fields = 0
  for (const field in first) {
    if (field !== others[fields++]) return false
    const own = (first as Fields)[field]
    const other = (second as Fields)[field]
    if (own === other || OWN_FIELDS.has(field)) continue
    if (POSITIONS.has(field) ? typeof own !== typeof other : !isSameKind(own, other)) return false
  }
  return fields === others.length
}

/** A number that renders of one kind share, and that most others do not. */
function outlineOf({ component, element = 0, changed, causes, findings, origins = [] }: RenderRow): number {
  let outline = component + 31 * element + (changed ? 1 << 20 : 0)
  const add = (part: number): void => void (outline = (Math.imul(outline, 1021) + part) | 0)
  for (const { names } of causes) for (const name of names) add(name.length)
  for (const { fault } of findings) add(fault.length)
  for (const { given, kind } of origins) add(given.length + 32 * kind.length)
  return outline
}

/** Replaces each position in a render, in place, and always in the same order. */
function mapPositions(render: RenderRow, map: (position: number) => number): void {
  if (render.above !== undefined) render.above = map(render.above)
  if (render.parent !== undefined) render.parent = map(render.parent)
  if (render.writer !== undefined) render.writer = map(render.writer)
  for (const cause of render.causes) if (cause.provider !== undefined) cause.provider = map(cause.provider)
  const redone = render.redone?.flatMap(({ dependencies }) =>
    dependencies.flatMap(({ origin }) => origin ?? []),
  )
  for (const origin of redone ? [...(render.origins ?? []), ...redone] : (render.origins ?? [])) {
    if (origin.maker !== undefined) origin.maker = map(origin.maker)
    if (origin.receiver !== undefined) origin.receiver = map(origin.receiver)
  }
}

/** A copy that shares all but what holds a position. */
function copyOf(kind: RenderRow): RenderRow {
  const copy = { ...kind, causes: kind.causes.map((cause) => ({ ...cause })) }
  if (kind.origins) copy.origins = kind.origins.map((origin) => ({ ...origin }))
  if (kind.redone) copy.redone = structuredClone(kind.redone)
  return copy
}

export function packRenders(renders: readonly RenderRow[]): PackedRenders {
  const packed: PackedRenders = { kinds: [], renders: [], positions: [], keys: [], values: [] }
  const { kinds, positions } = packed
  const firsts: RenderRow[] = []
  const recent = new Map<number, number[]>()
  /** The kind that last came after each, as it will again in the next row of a list. */
  const followers = new Map<number, number>()
  const keepPosition = (position: number): number => (positions.push(position), position)
  renders.forEach((render, position) => {
    const { key, values } = render
    const outline = outlineOf(render)
    const candidates = recent.get(outline) ?? recent.set(outline, []).get(outline)!
    const isSame = (index: number | undefined): boolean => isSameKind(render, firsts[index!])
    const previous = packed.renders.at(-1) ?? -1
    let kind = isSame(followers.get(previous)) ? followers.get(previous) : candidates.findLast(isSame)
    if (kind === undefined) {
      kind = kinds.push({ ...render, key: null, duration: undefined, values: [] }) - 1
      firsts.push(render)
      if (candidates.push(kind) > RECENT_KINDS) candidates.shift()
    }
    packed.renders.push(kind)
    followers.set(previous, kind)
    mapPositions(render, keepPosition)
    if (key !== null) packed.keys.push([position, key])
    if (values.length) packed.values.push([position, values])
  })
  if (renders.some(({ duration }) => duration !== undefined))
    packed.durations = renders.map(({ duration }) => duration ?? null)
  return packed
}

/** It has `packed`, and an empty list of renders. */
export const packCommit = <Row extends Commit>(commit: Row): Row =>
  commit.renders.length < LEAST_PACKED
    ? commit
    : { ...commit, renders: [], packed: packRenders(commit.renders) }

function unpackRenders({ kinds, renders, positions, keys, values, durations }: PackedRenders): RenderRow[] {
  // A few bytes must not unpack into more than a commit could have been without packing.
  const sizes = kinds.map((kind) => JSON.stringify(kind).length)
  const size = renders.reduce((sum, kind) => sum + sizes[kind]!, 0)
  if (!(renders.length <= MOST_LISTED && size <= 2 * ROW_CHARACTERS)) throw new RangeError()
  let taken = 0
  const nextPosition = (): number => positions[taken++] ?? NaN
  const rows = renders.map((kind, position) => {
    const row = copyOf(kinds[kind]!)
    mapPositions(row, nextPosition)
    if (durations?.[position] != null) row.duration = durations[position]
    return row
  })
  const rowAt = (position: number): RenderRow => rows[Number(position)]!
  for (const [position, key] of keys) rowAt(position).key = key
  for (const [position, own] of values) rowAt(position).values = own
  return rows
}

/** For a row from outside, which is checked afterwards as any other is. A damaged one gives `undefined`. */
export function unpackCommit(row: unknown): unknown {
  if (!isRecord(row) || row.packed === undefined) return row
  const { packed, ...commit } = row
  try {
    return { ...commit, renders: unpackRenders(packed as PackedRenders) }
  } catch {
    return undefined
  }
}
