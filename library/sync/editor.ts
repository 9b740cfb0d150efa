import {
  applyPatches,
  childOf,
  hasKey,
  isContainer,
  keysOf,
  kindOf,
  putChild,
  readPath,
  removeChild,
  spliceInPlace,
  type Container,
  type Patch,
} from '../core/internal.ts'
import { hashText } from '../merging/hash.ts'
import { hasTwinIn } from '../merging/same-value.ts'
import { childPlace, createFinder, createNode, idAt } from './row-ids.ts'
import type { Address, IdNode, Place, RowPlace, RowRef } from './row-ids.ts'

/** A patch that names rows by id, so that it applies to any tab's state. */
export type Edit = KeyEdit | ListEdit
export interface KeyEdit {
  op: 'set' | 'delete'
  address: Address
  /** The kind of container that holds the key. */
  kind: number
  value?: unknown
  at?: number
  /** For the ids of the rows in `value`. */
  seed: number
}
export interface ListEdit {
  op: 'splice'
  address: Address
  removed: RowRef[]
  /**
   * A row that was moved says where it is `from`, and so keeps what other tabs wrote in it. One that an undo puts
   * back has its `formerId`, so that it is there once if two tabs do that.
   */
  added: { value?: unknown; from?: RowRef; fromList?: Address; formerId?: number }[]
  /** The id of the first added row. The others follow it. */
  firstId: number
  /** The rows around the added ones. With no `next`, this is an append. */
  previous?: RowRef
  next?: RowRef
}

interface Row {
  id: number
  value: unknown
  node: IdNode
  /** The array that it was found in. */
  home: IdNode
}

/** Past this many patches in one change, keeping each key in its position would take too long. A repair does that. */
const EXACT_ORDER_LIMIT = 50
const LEFT_LIMIT = 100

/** Applies the edits of one change to a state and its ids. An edit whose place is gone does nothing. */
export function createEditor(state: object, ids: IdNode, byLabel: boolean) {
  const patches: Patch[] = []
  const reverts: (() => void)[] = []
  /** Containers that this editor made, which nobody else holds yet. */
  const copies = new Set<unknown>()
  const removedRows = new Map<number, Row>()
  /** A moved row has a new id until the change ends, because its old place may not be cleared yet. */
  const realIds = new Map<number, number>()
  const movedInto = new Set<IdNode>()
  const root = (): Place => ({ path: [], value: state, node: ids })

  /** Kept while rows are only added, as when an undo puts thousands back. */
  let allIds: Set<number> | undefined
  const hasRow = (id: number): boolean => (allIds ??= createFinder(root(), false).allIds()).has(id)

  function emit(patch: Patch): void {
    if (patch.op !== 'splice' || patch.removed.length) allIds = undefined
    patches.push(patch)
    const path = patch.op === 'splice' ? patch.path : patch.path.slice(0, -1)
    const container = readPath(state, path) as Container
    if (!copies.has(container) || (patch.op === 'set' && patch.at !== undefined)) {
      state = applyPatches(state, [patch])
      copies.add(readPath(state, path))
    } else if (patch.op === 'splice') {
      spliceInPlace(container as unknown[], patch.index, patch.removed.length, patch.added)
    } else if (patch.op === 'set') putChild(container, patch.path.at(-1), patch.value)
    else removeChild(container, patch.path.at(-1))
  }

  function setChild({ children }: IdNode, name: unknown, child?: IdNode): void {
    const put = (node?: IdNode): void => void (node ? children.set(name, node) : children.delete(name))
    const old = children.get(name)
    if (old === child) return
    put(child)
    reverts.push(() => put(old))
  }

  function spliceIds(node: IdNode, index: number, count: number, added: number[]): void {
    const old = node.ids!.slice(index, index + count)
    spliceInPlace(node.ids!, index, count, added)
    reverts.push(() => spliceInPlace(node.ids!, index, added.length, old))
  }

  function spliceRows({ path, node }: Place, index: number, count: number, added: Row[]): void {
    const rows = readPath(state, path) as unknown[]
    if (!node.ids) {
      node.ids = Array.from(rows, (_, at) => node.seed + at)
      reverts.push(() => delete node.ids)
    }
    for (const id of node.ids.slice(index, index + count)) setChild(node, id)
    for (const row of added) if (isContainer(row.value) && row.node) setChild(node, row.id, row.node)
    spliceIds(
      node,
      index,
      count,
      added.map((row) => row.id),
    )
    for (const row of added) allIds?.add(row.id)
    const values = added.map((row) => row.value)
    emit({ op: 'splice', path, index, removed: rows.slice(index, index + count), added: values })
  }

  const rowAt = ({ list, index }: RowPlace): Row => ({
    ...childPlace(list, index),
    id: idAt(list.node, index),
    home: list.node,
  })

  function editKey({ op, address, kind, value, at, seed }: KeyEdit): void {
    const finder = createFinder(root(), byLabel)
    let parent = finder.place(address.slice(0, -1))
    let key = address.at(-1)
    if (Array.isArray(key)) {
      const found = finder.row(parent, key as RowRef)
      ;[parent, key] = [found?.list, found?.index]
    } else if (Array.isArray(parent?.value)) return
    if (!parent || !kind || kindOf(parent.value) !== kind) return
    const container = parent.value as Container
    const [path, existed, previous] = [[...parent.path, key], hasKey(container, key), childOf(container, key)]
    if (op === 'set')
      emit({
        op,
        path,
        value,
        previous,
        existed,
        at: existed || patches.length > EXACT_ORDER_LIMIT ? undefined : at,
      })
    else if (!existed) return
    else
      emit({
        op,
        path,
        previous,
        at: patches.length > EXACT_ORDER_LIMIT ? at : keysOf(container).indexOf(key),
      })
    const name = Array.isArray(container) ? idAt(parent.node, key as number) : key
    setChild(parent.node, name, op === 'set' && isContainer(value) ? createNode(seed) : undefined)
  }

  function removeRows(address: Address, refs: RowRef[]): void {
    const finder = createFinder(root(), byLabel)
    const home = finder.place(address)
    const taken = new Set<number>()
    const runs: (RowPlace & { count: number })[] = []
    for (const ref of refs) {
      const found = finder.row(home, ref, taken)
      if (!found) continue
      const row = rowAt(found)
      taken.add(row.id)
      removedRows.set(ref[0], row)
      runs.push({ ...found, count: 1 })
    }
    // Inner lists and later rows go first, so that no removal shifts one that is still to come.
    runs.sort(
      (a, b) =>
        b.list.path.length - a.list.path.length || a.list.node.seed - b.list.node.seed || b.index - a.index,
    )
    runs.forEach((run, at) => {
      const next = runs[at + 1]
      if (next?.list.node === run.list.node && next.index === run.index - 1) next.count += run.count
      else spliceRows(run.list, run.index, run.count, [])
    })
  }

  function noteLeaving(home: IdNode, label: number, id: number): void {
    const { left } = home
    home.left = [...(left?.slice(1 - LEFT_LIMIT) ?? []), [label, id]]
    reverts.push(() => (home.left = left))
  }

  function addRows({ address, added, firstId, previous, next }: ListEdit): void {
    const finder = createFinder(root(), byLabel)
    const list = finder.place(address)
    if (!Array.isArray(list?.value)) return
    // A tab that has not caught up may be loading rows that the others already have.
    const isKnown = hasTwinIn(byLabel ? list.value : [])
    const rows = added.flatMap(({ value, from, fromList, formerId }, offset): Row[] => {
      const id = firstId + offset
      if (formerId !== undefined && !from) {
        return hasRow(formerId) ? [] : [{ id: formerId, value, node: createNode(hashText(`${id}`)) } as Row]
      }
      if (!from) return isKnown(value) ? [] : [{ id, value } as Row]
      const found = removedRows.has(from[0])
        ? undefined
        : finder.row(fromList && finder.place(fromList), from)
      const row = found ? rowAt(found) : removedRows.get(from[0])
      if (!row) return []
      realIds.set(id, realIds.get(row.id) ?? row.id)
      movedInto.add(list.node)
      if (row.home !== list.node) noteLeaving(row.home, from[2], realIds.get(id)!)
      copies.clear()
      return [{ ...row, id }]
    })
    const indexOf = (ref?: RowRef): number | undefined => {
      const found = ref && finder.row(list, ref)
      return found?.list.node === list.node ? found.index : undefined
    }
    const end = list.value.length
    const index = !next
      ? end
      : !previous
        ? 0
        : (indexOf(next) ?? Math.min((indexOf(previous) ?? previous[1]) + 1, end))
    if (rows.length) spliceRows(list, index, 0, rows)
  }

  return {
    root,
    hasRow,
    /** Says whether the edit found its place. */
    apply(edit: Edit): boolean {
      const before = patches.length
      if (edit.op !== 'splice') editKey(edit)
      else {
        if (edit.removed.length) removeRows(edit.address, edit.removed)
        if (edit.added.length) addRows(edit)
      }
      return patches.length > before
    },
    finish(): { state: object; patches: Patch[] } {
      for (const node of movedInto) {
        node.ids!.forEach((id, index) => {
          const real = realIds.get(id)
          if (real === undefined) return
          setChild(node, real, node.children.get(id))
          setChild(node, id)
          spliceIds(node, index, 1, [real])
        })
      }
      return { state, patches }
    },
    reverts,
  }
}

/** Takes back what an editor did to the ids. */
export function revertIds(reverts: readonly (() => void)[]): void {
  for (const revert of reverts.toReversed()) revert()
}
