import { applyPatches, diff, idOf, kindOf, readPath, type Patch } from '../core/internal.ts'
import { isObject } from '../merging/same-value.ts'
import { createEditor, revertIds, type Edit, type ListEdit } from './editor.ts'
import { addressOf, freshId, refTo, type IdNode, type RowRef } from './row-ids.ts'

/** Spells a row that was both moved and edited, which a diff knows by its `id`, as a move and then the edits. */
function separateMoves(patches: readonly Patch[]): readonly Patch[] {
  const splices = patches.filter((patch) => patch.op === 'splice')
  const added = new Set(splices.flatMap((splice) => splice.added))
  const removed = new Map(
    splices
      .flatMap((splice) => splice.removed)
      .filter((row) => !added.has(row))
      .map((row) => [idOf(row), row]),
  )
  removed.delete(undefined)
  return patches.flatMap((patch) => {
    if (patch.op !== 'splice' || !removed.size) return [patch]
    const edits: Patch[][] = []
    const rows = patch.added.map((row, offset) => {
      const old = removed.get(idOf(row))
      if (!removed.delete(idOf(row))) return row
      const path = [...patch.path, patch.index + offset]
      edits.push(diff([old], [row]).map((edit) => ({ ...edit, path: [...path, ...edit.path.slice(1)] })))
      return old
    })
    return [{ ...patch, added: rows }, ...edits.flat()]
  })
}

/** Turns this tab's patches into edits for the others. It leaves the ids as they were, and notes those of removed rows in `formerIds`. */
export function describe(
  state: object,
  ids: IdNode,
  patches: readonly Patch[],
  formerIds: WeakMap<object, number>,
): Edit[] {
  const editor = createEditor(state, ids, false)
  // One object that is both taken out and put in is a row that moves.
  const takenOut = new Map<unknown, RowRef>()
  const putIn = new Map<unknown, ListEdit['added'][number]>()

  function toEdit(patch: Patch): Edit {
    const root = editor.root()
    // Another tab has only a copy of an object that is a key, so the whole Map or Set is sent.
    const depth = patch.path.findIndex(isObject)
    if (depth >= 0) {
      const path = patch.path.slice(0, depth)
      const value = applyPatches(readPath(root.value, path), [{ ...patch, path: patch.path.slice(depth) }])
      patch = { op: 'set', path, value, existed: true }
    }
    const [address, place] = addressOf(root, patch.path)
    if (patch.op !== 'splice') {
      const kind = kindOf(readPath(root.value, patch.path.slice(0, -1)))
      const value = patch.op === 'set' ? patch.value : undefined
      return { op: patch.op, address, kind, value, at: patch.at, seed: freshId() }
    }

    const removed = patch.removed.map((row, offset) => {
      const from = refTo(place, patch.index + offset)
      const copy = putIn.get(row)
      if (putIn.delete(row)) Object.assign(copy!, { value: undefined, from, fromList: address })
      else if (isObject(row)) {
        takenOut.set(row, from)
        formerIds.set(row as object, from[0])
      }
      return from
    })
    const added = patch.added.map((value) => {
      const id = formerIds.get(value as object)
      formerIds.delete(value as object)
      const from = takenOut.get(value)
      if (takenOut.delete(value)) return { from }
      const row = id === undefined || editor.hasRow(id) ? { value } : { value, formerId: id }
      if (isObject(value)) putIn.set(value, row)
      return row
    })
    const end = patch.index + removed.length
    const previous = patch.index ? refTo(place, patch.index - 1) : undefined
    const next = end < (place.value as unknown[]).length ? refTo(place, end) : undefined
    return { op: 'splice', address, removed, added, firstId: freshId(), previous, next }
  }

  try {
    return separateMoves(patches).map((patch, index, all) => {
      const edit = toEdit(patch)
      if (index < all.length - 1) editor.apply(edit)
      return edit
    })
  } finally {
    revertIds(editor.reverts)
  }
}
