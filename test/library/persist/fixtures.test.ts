import { readFileSync } from 'node:fs'
import { createStore } from 'storelens'
import { persist } from 'storelens/persist'
import { undoable } from 'storelens/undo'
import { expect, onTestFinished, test, vi } from 'vitest'
import { memoryStorage } from './memory-storage.ts'

// People's browsers hold these texts. A new format gets a new fixture; these never change.
const fixture = (name) => readFileSync(new URL(`fixtures/${name}.txt`, import.meta.url), 'utf8').trimEnd()
const [STATE, HISTORY] = ['storelens:shop', 'storelens:shop:undo']

const initial = { items: [] as any[], tags: { sale: 1, fresh: 2 } as any, extras: {} }
const extras = {
  when: new Date('2026-01-02T03:04:05Z'),
  prices: new Map([['tea', 250n]]),
  seen: new Set([1]),
  missing: undefined,
  odd: JSON.parse('{"__proto__":1}'),
  name: 'Zoë 😀',
}
const last = { items: [{ id: 'tea', qty: 2 }], tags: { fresh: 2 }, extras }

function visit(entries) {
  const storage = memoryStorage(entries)
  const store = createStore('shop', { state: initial })
  return {
    store,
    saved: persist(store, { storage, version: 3 }),
    steps: undoable(store, { persist: { storage } }),
  }
}

test('state format 1 opens', () => {
  expect(visit({ [STATE]: fixture('state-1') }).store.getState()).toStrictEqual(last)
})

test('state format 1 opens after an editor has reformatted it, with a byte-order mark', () => {
  const text = `\ufeff${JSON.stringify(JSON.parse(fixture('state-1')), null, 2).replaceAll('\n', '\r\n')}\r\n`
  expect(visit({ [STATE]: text }).store.getState()).toStrictEqual(last)
})

test('history format 1 opens', () => {
  const { store, steps } = visit({ [STATE]: fixture('state-1'), [HISTORY]: fixture('history-1') })
  expect(steps.redo()).toBe(true)
  expect(store.getState().items).toEqual([])
  steps.restore('one tea')
  expect(store.getState()).toEqual({ ...initial, items: [{ id: 'tea', qty: 1 }] })
  expect(steps.jump(0)).toBe(true)
  expect(store.getState()).toEqual(initial)
})

test('this release writes the newest fixtures, so a change of format cannot pass unnoticed', async () => {
  vi.useFakeTimers({ now: 1_800_000_000_000 })
  onTestFinished(() => void vi.useRealTimers())
  const entries = {}
  const { store, saved, steps } = visit(entries)
  store.update((state) => state.items.push({ id: 'tea', qty: 1 }), 'add')
  steps.save('one tea')
  store.set('items[0].qty', 2)
  store.update((state) => void (delete state.tags.sale, (state.extras = extras)), 'tidy')
  store.set('items', [])
  steps.undo()
  await Promise.all([saved.flush(), steps.flush()])
  expect(entries).toEqual({ [STATE]: fixture('state-1'), [HISTORY]: fixture('history-1') })
})
