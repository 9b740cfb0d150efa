import { childOf, isContainer, readPath, type Container, type Keys } from '../core/internal.ts'
import { hashText } from '../merging/hash.ts'
import { labelOf } from '../merging/same-value.ts'

/**
 * Gives each row of a state an id that all tabs agree on, so that an edit can name its row whatever has been
 * inserted, removed or moved since. The tree mirrors the state, but only where something was written.
 */
export interface IdNode {
  /** Until an array is first spliced, its rows have the ids `seed`, `seed + 1` and so on. */
  seed: number
  ids?: number[]
  /** The last rows that moved from this array to another, for an edit that knows its row only by label. */
  left?: [label: number, id: number][]
  /** By key, or in an array by the row's id. */
  children: Map<unknown, IdNode>
}

/** Names a row. The index and the label find it for a tab that has not agreed on ids with the writer yet. */
export type RowRef = [id: number, index: number, label: number]
/** A path in which a `RowRef` stands for each index. */
export type Address = unknown[]

export interface Place {
  path: Keys
  value: unknown
  node: IdNode
}
export interface RowPlace {
  list: Place
  index: number
}

export const createNode = (seed: number): IdNode => ({ seed, children: new Map() })
export const freshId = (): number => Math.floor(Math.random() * 2 ** 50)
export const idAt = (node: IdNode, index: number): number => node.ids?.[index] ?? node.seed + index
const labelHash = (row: unknown): number => hashText(labelOf(row))

export const refTo = ({ node, value }: Place, index: number): RowRef => [
  idAt(node, index),
  index,
  labelHash((value as unknown[])[index]),
]

export function childPlace({ path, value, node }: Place, key: unknown): Place {
  const isRow = Array.isArray(value)
  const name = isRow ? idAt(node, key as number) : key
  const child = childOf(value as Container, key)
  let childNode = node.children.get(name)
  if (!childNode) {
    childNode = createNode(hashText(isRow ? `${name}` : `${node.seed}/${String(name)}`))
    if (isContainer(child)) node.children.set(name, childNode)
  }
  return { path: [...path, key], value: child, node: childNode }
}

export function addressOf(root: Place, path: Keys): [Address, Place] {
  let place = root
  const address = path.map((key) => {
    const step = Array.isArray(place.value) ? refTo(place, key as number) : key
    place = childPlace(place, key)
    return step
  })
  return [address, place]
}

/** Finds rows in one state. With `byLabel`, the writer's ids mean nothing here unless they are found. */
export function createFinder(root: Place, byLabel: boolean) {
  let everywhere: Map<number, RowPlace> | undefined
  const labelled = new Map<unknown, Map<number, number[]>>()

  /** Only an array that was spliced can have taken in a row from elsewhere. */
  function collect(node: IdNode, path: Keys, found: Map<number, RowPlace>): Map<number, RowPlace> {
    const list = { path, node, value: readPath(root.value, path) }
    node.ids?.forEach((id, index) => found.set(id, { list, index }))
    for (const [name, child] of node.children) {
      const row = node.ids && found.get(name as number)
      if (row?.list === list) collect(child, [...path, row.index], found)
      else if (!node.ids)
        collect(child, [...path, Array.isArray(list.value) ? +name! - node.seed : name], found)
    }
    return found
  }

  const anywhere = (id: number): RowPlace | undefined =>
    (everywhere ??= collect(root.node, [], new Map())).get(id)

  function withLabel(rows: unknown[], label: number): number[] {
    let indexes = labelled.get(rows)
    if (!indexes) {
      labelled.set(rows, (indexes = new Map()))
      for (const [index, row] of rows.entries()) {
        const hash = labelHash(row)
        if (!indexes.get(hash)?.push(index)) indexes.set(hash, [index])
      }
    }
    return indexes.get(label) ?? []
  }

  /** `taken` holds the ids of rows that other refs of the same edit have found. */
  function row(
    list: Place | undefined,
    [id, hint, label]: RowRef,
    taken?: Set<number>,
  ): RowPlace | undefined {
    const rows = Array.isArray(list?.value) ? list.value : []
    if (list) {
      const { ids, seed } = list.node
      const index = ids ? (ids[hint] === id ? hint : taken ? -1 : ids.indexOf(id)) : id - seed
      if (index >= 0 && index < rows.length) return { list, index }
    }
    const moved = anywhere(id)
    if (moved || !list || !byLabel) return moved
    const isFree = (index: number): boolean => !taken?.has(idAt(list.node, index))
    const atHint = hint < rows.length && labelHash(rows[hint]) === label && isFree(hint)
    const index = atHint ? hint : withLabel(rows, label).find(isFree)
    if (index !== undefined) return { list, index }
    const left = list.node.left?.findLast((entry) => entry[0] === label)
    return left && anywhere(left[1])
  }

  function place(address: Address): Place | undefined {
    let current: Place | undefined = root
    for (const step of address) {
      if (Array.isArray(step)) {
        const found = row(current, step as RowRef)
        current = found && childPlace(found.list, found.index)
      } else {
        current =
          isContainer(current?.value) && !Array.isArray(current.value) ? childPlace(current, step) : undefined
      }
    }
    return current
  }

  return { row, place, allIds: () => new Set(collect(root.node, [], new Map()).keys()) }
}
