import fc from 'fast-check'
import { createStore } from 'storelens'
import { record } from 'storelens/testing'
import { undoable } from 'storelens/undo'
import { expect, onTestFinished, test } from 'vitest'
import { applyEdit, copy, edit, spell, state } from '../../library/core/random-state.ts'
import { plain, startTestAgent } from '../test-panel.ts'
import { inTest } from './in-test.ts'

const WIDE = 300
const rows = () => Array.from({ length: WIDE }, (_, id) => ({ id, count: 0 }))
const tables = {
  array: rows,
  Map: () => new Map(rows().entries()),
  object: () => Object.fromEntries(rows().entries()),
}
const rowIn = (table, at) => (table instanceof Map ? table.get(at) : table[at])

async function collectGarbage() {
  await new Promise((resolve) => setTimeout(resolve))
  globalThis.gc()
}

test('each recorded change gives the states that it had, in whatever order they are read', () => {
  const step = fc.record({ edits: fc.array(edit, { maxLength: 3 }), wide: fc.boolean(), undo: fc.boolean() })
  fc.assert(
    fc.property(state, fc.array(step, { maxLength: 10 }), fc.array(fc.nat()), (initial, steps, order) => {
      const store = createStore('random', { state: { wide: Array(WIDE).fill(0), data: copy(initial) } })
      const history = undoable(store)
      const seen = []
      store.onChange((change) => seen.push([spell(change.previous), spell(change.state), change.paths]))
      const recording = record()
      for (const [at, { edits, wide, undo }] of steps.entries()) {
        store.update((draft) => {
          if (wide) draft.wide.splice(at, at % 2, at + 1)
          for (const one of edits) applyEdit(draft.data, one)
        })
        if (undo) history.undo()
      }
      recording.stop()
      store.dispose()
      expect(recording.changes).toHaveLength(seen.length)
      for (const at of seen.length ? [...order, ...seen.keys()] : []) {
        const { previous, state, paths } = recording.changes[at % seen.length]
        expect([spell(previous), spell(state), paths]).toEqual(seen[at % seen.length])
      }
    }),
    { seed: 20261221, numRuns: 200 },
  )
})

test.each(Object.keys(tables))('the log keeps few copies of a wide %s alive', async (kind) => {
  startTestAgent()
  const store = inTest(() => createStore('table', { state: { rows: tables[kind]() } }))
  const copies = []
  for (let at = 0; at < 400; at++) {
    store.update((draft) => void rowIn(draft.rows, at % WIDE).count++)
    copies.push(new WeakRef(store.getState().rows))
  }
  await collectGarbage()
  expect(copies.filter((ref) => ref.deref()).length).toBeLessThan(5)
})

test('a jump over a wide list shows each past, with its types and its untouched rows', async () => {
  const { openPanel } = startTestAgent()
  const store = inTest(() => createStore('table', { state: { rows: rows(), when: new Date(0) } }))
  const pasts = []
  for (let at = 0; at < 400; at++) {
    store.update((draft) => {
      draft.when = new Date(at + 1)
      if (at % 7) draft.rows[at % 100].count++
      else draft.rows.unshift({ id: -1 - at, count: 0 })
    })
    pasts.push(structuredClone(store.getState()))
  }
  const present = store.getState()
  const panel = await openPanel()
  await panel.settle()
  const ids = panel.rows('timeline').map(({ id }) => id)
  for (const at of [398, 0, 249, 250, 251, 3]) {
    await panel.request('travel', { entry: ids[at] })
    expect(store.getState()).toEqual(pasts[at])
    expect(store.getState().rows.at(-1)).toBe(present.rows.at(-1))
  }
  const [{ state }] = await panel.request('stateAt', { entry: ids[20] })
  expect(plain(state).when).toContain(new Date(21).toISOString())
  await panel.request('travel', { entry: null })
  expect(store.getState()).toBe(present)
})

test('a recorded change is a plain object', () => {
  const store = inTest(() => createStore('table', { state: { rows: rows() } }))
  const recording = record()
  onTestFinished(recording.stop)
  const heard = []
  store.onChange((change) => heard.push({ ...change }))
  store.set('rows[1].count', 1)
  store.set('rows[2].count', 1)
  expect(recording.changes).toStrictEqual(heard)
})
