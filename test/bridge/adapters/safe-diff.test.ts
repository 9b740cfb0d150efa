import fc from 'fast-check'
import { createStore } from 'storelens'
import { expect, test, vi } from 'vitest'
import { safeDiff } from '../../../bridge/page/stores/foreign/safe-diff.ts'
import { diff } from '../../../library/probe/data.ts'
import { applyEdit, copy, edit, state } from '../../library/core/random-state.ts'
import { pathsAt } from '../../../bridge/page/stores/foreign/paths-at.ts'

const withGetter = (target, key, get) => Object.defineProperty(target, key, { get, enumerable: true })

test('a getter is not run, whether it is new, old, in a list or in a Map', () => {
  const get = vi.fn()
  const kept = withGetter({ id: 1 }, 'total', get)
  const states = [
    { rows: [kept, { n: 0 }], byId: new Map([[1, kept]]) },
    { rows: withGetter([kept, { n: 1 }], 2, get), byId: new Map([[1, withGetter({ id: 1 }, 'total', get)]]) },
    { rows: [kept, withGetter({ n: 2 }, 'total', get), 3], byId: new Map([[1, kept]]) },
  ]
  const pathsFrom = (from) => safeDiff(states[from], states[from + 1]).map(({ path }) => path.join('.'))
  expect(pathsFrom(0)).toContain('rows')
  expect(pathsFrom(1)).toEqual(expect.arrayContaining(['rows.1.n', 'rows.2']))
  expect(get).not.toHaveBeenCalled()
})

test('a row with a getter that both states share is no change', () => {
  const kept = withGetter({ id: 1 }, 'total', () => 0)
  expect(safeDiff({ rows: [kept, 1] }, { rows: [kept, 2] })).toMatchObject([{ path: ['rows', 1], value: 2 }])
})

test('on plain data it gives the patches of the library’s own diff', () => {
  fc.assert(
    fc.property(state, fc.array(edit, { maxLength: 4 }), (initial, edits) => {
      const store = createStore('random', { state: { data: copy(initial) } })
      const before = store.getState()
      store.update((draft) => edits.forEach((one) => applyEdit(draft.data, one)))
      const after = store.getState()
      store.dispose()
      expect(safeDiff(before, after)).toEqual(diff(before, after))
    }),
    { seed: 20261224, numRuns: 500 },
  )
})

test('the paths at what a hook read are found without a look at the other rows, or left to the whole diff', () => {
  const looked = new Set()
  const rows = Array.from({ length: 100 }, (_, id) => ({ id, count: 0 }))
  const spied = (list) =>
    new Proxy(list, {
      getOwnPropertyDescriptor: (_, key) => (looked.add(key), Object.getOwnPropertyDescriptor(list, key)),
    })
  const at = (next, ...reads) => pathsAt({ rows: spied(rows) }, { rows: spied(next) }, reads)
  const edited = rows.with(7, { id: 7, count: 1 })
  expect(at(edited, ['rows', 7], ['rows', 8, 'count'])).toEqual([['rows', 7, 'count']])
  expect([...looked].sort()).toEqual(['7', '8', 'length'])
  for (const next of [rows.slice(1), rows.toReversed(), structuredClone(rows)])
    expect(at(next, ['rows', 7])).toBeUndefined()
})
