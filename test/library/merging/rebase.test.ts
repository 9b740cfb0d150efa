import fc from 'fast-check'
import { expect, test } from 'vitest'
import { applyPatches, invertPatches, type Patch } from '../../../library/core/data/patch.ts'
import { rebase } from '../../../library/merging/rebase.ts'

const [a, b, c, d] = ['a', 'b', 'c', 'd'].map((id) => ({ id, n: 0 }))
const start = { rows: [a, b, c], done: [], title: 'old' }
const splice = (index, removed, added, key = 'rows'): Patch => ({
  op: 'splice',
  path: [key],
  index,
  removed,
  added,
})
const set = (path, previous, value): Patch => ({ op: 'set', path, previous, value, existed: true })

function merge(mine, theirs, leading?) {
  const result = rebase(mine, theirs, leading)
  const state = applyPatches(start, [...theirs, ...result.patches])
  expect(applyPatches(start, [...mine, ...result.since])).toEqual(state)
  return { ...state, conflicts: result.conflicts }
}

test('an edit follows its row past a removal above it', () => {
  const merged = merge([set(['rows', 2, 'n'], 0, 1)], [splice(0, [a], [])])
  expect(merged).toMatchObject({ rows: [b, { id: 'c', n: 1 }], conflicts: [] })
})

test('an edit follows its row into another array, whichever side moved it', () => {
  const move = [splice(0, [], [b], 'done'), splice(1, [b], [])]
  const edits = [set(['rows', 1, 'n'], 0, 1), set(['rows', 1, 'n'], 1, 2)]
  const expected = { rows: [a, c], done: [{ id: 'b', n: 2 }], conflicts: [] }
  expect(merge(edits, move)).toMatchObject(expected)
  expect(merge(move, edits)).toMatchObject(expected)
})

test('an edit of a removed row is dropped, and named as a conflict', () => {
  const merged = merge([set(['rows', 0, 'n'], 0, 1)], [splice(0, [a], [])])
  expect(merged).toMatchObject({ rows: [b, c], conflicts: [['rows', 0, 'n']] })
})

test('appends of both sides are kept, in the order asked for', () => {
  expect(merge([splice(3, [], ['mine'])], [splice(3, [], [d])]).rows).toEqual([a, b, c, d, 'mine'])
  expect(merge([splice(3, [], ['mine'])], [splice(3, [], [d])], true).rows).toEqual([a, b, c, 'mine', d])
})

test('a row inserted among rows that the other side removes is kept', () => {
  expect(merge([splice(0, [a, b, c], [])], [splice(1, [], [d])])).toMatchObject({ rows: [d], conflicts: [] })
})

test('on one path the moved patch wins', () => {
  const merged = merge([set(['title'], 'old', 'mine')], [set(['title'], 'old', 'theirs')])
  expect(merged).toMatchObject({ title: 'mine', conflicts: [['title']] })
})

test('a row that both sides moved is there once', () => {
  const merged = merge([splice(0, [a, b, c], [b, c, a])], [splice(0, [a], []), splice(0, [], [a], 'done')])
  expect(merged).toMatchObject({ rows: [b, c, a], done: [] })
})

test('an equal copy does not swallow an edit', () => {
  const copy = set(['rows'], start.rows, structuredClone(start.rows))
  expect(merge([set(['rows', 0, 'n'], 0, 1)], [copy]).rows[0]).toEqual({ id: 'a', n: 1 })
})

const writes = fc.array(fc.tuple(fc.nat(6), fc.nat(20), fc.nat(20)), { maxLength: 5 })

function patchesOf(steps, side) {
  let state: any = nested
  return steps.flatMap(([kind, x, y], step) => {
    const name = `${side}${step}`
    const index = x % (state.rows.length || 1)
    const row = state.rows[index]
    let patches: Patch[] = [splice(x % (state.rows.length + 1), [], [{ id: name, n: 0, tags: [] }])]
    if (row && kind === 1) patches = [splice(index, state.rows.slice(index, index + 1 + (y % 3)), [])]
    if (row && kind === 2) patches = [set(['rows', index, 'n'], row.n, name)]
    if (row && kind === 3) {
      patches = [{ op: 'splice', path: ['rows', index, 'tags'], index: 0, removed: [], added: [name] }]
    }
    if (row && kind === 4) patches = [splice(index, [row], []), splice(y % state.rows.length, [], [row])]
    if (kind === 5)
      patches = [{ op: 'set', path: ['key'], previous: state.key, value: name, existed: 'key' in state }]
    if (kind === 6 && 'key' in state) patches = [{ op: 'delete', path: ['key'], previous: state.key }]
    state = applyPatches(state, patches)
    return patches
  })
}
const nested = { key: '', rows: [...'abcde'].map((id) => ({ id, n: 0, tags: [] })) }

test('both orders end equal, no row is doubled, and the moved patches can be inverted', () => {
  fc.assert(
    fc.property(writes, writes, fc.boolean(), (left, right, leading) => {
      const [mine, theirs] = [patchesOf(left, 'm'), patchesOf(right, 't')]
      const result = rebase(mine, theirs, leading)
      const before = applyPatches(nested, theirs)
      const merged = applyPatches(before, result.patches)
      expect(applyPatches(nested, [...mine, ...result.since])).toEqual(merged)
      expect(new Set(merged.rows.map((row) => row.id)).size).toBe(merged.rows.length)
      if (!result.conflicts.length)
        expect(applyPatches(merged, invertPatches(result.patches))).toEqual(before)
    }),
    { seed: 4, numRuns: 5000 },
  )
})
