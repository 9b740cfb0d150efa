import { isDeepStrictEqual } from 'node:util'
import fc from 'fast-check'
import { createStore } from 'storelens'
import { persist } from 'storelens/persist'
import { expect, test } from 'vitest'
import { heldStorage, memoryStorage } from './memory-storage.ts'

// The model is a plain object, on which each tab's writes are made again when that tab stores them, but for
// a value that the tab has left as it was. A row is known there by `name`. The library has only the id, which changes.

const initial = { token: null, theme: 'light', rows: [] as any[] }
const copy = structuredClone
const rowIn = (state, name) => state.rows.find((row) => row.name === name)

interface Write {
  /** Runs on the store's draft, on the model of the tab and on the model of the storage. */
  run(state: any): void
  /** The names of the rows that it changes. */
  rows: string[]
}

function openTab(entries) {
  const storage = heldStorage(entries)
  const store = createStore('app', { state: initial })
  const tab = { storage, store, errors: 0, loaded: false, model: copy(initial), unsaved: [] as Write[] }
  return Object.assign(tab, { saved: persist(store, { storage, delayMs: 1e9, onError: () => tab.errors++ }) })
}

const step = fc.record({
  tab: fc.nat(1),
  kind: fc.oneof(
    fc.constantFrom('sign in', 'sign out', 'theme', 'reset', 'reset and clear', 'load', 'restore', 'reload'),
    fc.constantFrom('add', 'edit', 'edit', 'change id', 'change id', 'remove'),
    fc.constant('save'),
  ),
  pick: fc.nat(2),
})

test('two tabs on a slow storage bring nothing back, and lose nothing without an error', async () => {
  const seen = { followed: 0, reported: 0, earlyWrites: 0 }
  const scenario = fc.asyncProperty(
    fc.array(step, { minLength: 15, maxLength: 40 }),
    fc.nat(2),
    async (steps, loadedAtFirst) => {
      let stored = {
        token: 't-1',
        theme: 'dark',
        rows: ['a', 'b'].map((name) => ({ id: name, name, text: '' })),
      } as any
      const entries = { 'storelens:app': JSON.stringify({ state: stored, version: 0 }) }
      const read = () => {
        const store = createStore('app', { state: initial })
        persist(store, { storage: memoryStorage({ ...entries }) }).stop()
        return store.getState()
      }
      const tabs = [openTab(entries), openTab(entries)]
      let count = 0

      function takeIn(tab) {
        tab.agreed = copy(stored)
        tab.model = copy(stored)
        for (const write of tab.unsaved) write.run(tab.model)
        tab.loaded = true
      }
      async function load(tab) {
        await tab.storage.finish()
        if (!tab.loaded) takeIn(tab)
      }
      async function save(tab) {
        await load(tab)
        const [errors, before, agreed] = [tab.errors, copy(stored), tab.agreed]
        tab.agreed = copy(tab.model)
        tab.saved.flush()
        await tab.storage.finish()
        const writes = tab.unsaved.splice(0)
        for (const write of writes) write.run(stored)
        for (const key of ['token', 'theme'])
          stored[key] = (tab.model[key] === agreed[key] ? before : tab.model)[key]
        const touched = writes.flatMap(({ rows }) => rows)
        if (tab.errors > errors) {
          // Only a write to a row that this tab no longer knows as it is stored may fail.
          expect(touched.some((row) => !isDeepStrictEqual(rowIn(before, row), rowIn(agreed, row)))).toBe(true)
          seen.reported++
          expect({ ...read(), rows: [] }).toEqual({ ...stored, rows: [] })
          // What the error stands for is not modelled, so both tabs start again from what is stored.
          stored = copy(read())
          tabs.splice(0, 2, openTab(entries), openTab(entries))
        } else if (
          touched.some((row) => rowIn(stored, row) && rowIn(tab.model, row)?.id !== rowIn(stored, row).id)
        )
          seen.followed++
        // Of rows that both tabs added, either's may come first.
        const found = read()
        const placeOf = (row) => found.rows.indexOf(rowIn(found, row.name))
        stored.rows.sort((a, b) => placeOf(a) - placeOf(b))
        expect(found).toEqual(stored)
      }

      for (const tab of tabs.slice(0, loadedAtFirst)) await load(tab)
      for (const { tab: index, kind, pick } of steps) {
        const tab = tabs[index]
        const fresh = `${kind} ${++count}`
        const write = (run, row?) => {
          tab.store.update(run)
          run(tab.model)
          tab.unsaved.push({ run, rows: row ? [row] : [] })
          if (!tab.loaded) seen.earlyWrites++
        }
        const name = tab.model.rows[pick % tab.model.rows.length]?.name
        const onRow = (change) =>
          name &&
          write(({ rows }) => rows.forEach((row, at) => row.name === name && change(row, rows, at)), name)

        if (kind === 'sign in') write((state) => (state.token = fresh))
        else if (kind === 'theme') write((state) => (state.theme = fresh))
        else if (kind === 'add') write((state) => state.rows.push({ id: fresh, name: fresh, text: '' }))
        else if (kind === 'edit') onRow((row) => (row.text = fresh))
        else if (kind === 'change id') onRow((row) => (row.id = fresh))
        else if (kind === 'remove') onRow((_, rows, at) => rows.splice(at, 1))
        else if (kind === 'sign out') write((state) => (state.token = null))
        else if (kind === 'reset') {
          // It removes the rows that the tab knows, and those that it is about to load.
          const rows = tab.model.rows.map((row) => row.name)
          const run = (state) => {
            if (!tab.loaded) rows.push(...state.rows.map((row) => row.name))
            Object.assign(state, initial, { rows: state.rows.filter((row) => !rows.includes(row.name)) })
          }
          tab.store.reset()
          tab.model = copy(initial)
          tab.unsaved.push({ run, rows })
        } else if (kind === 'reset and clear') {
          tab.store.reset()
          tab.saved.clear()
          await tab.storage.finish()
          stored = copy(initial)
          tab.unsaved = []
          takeIn(tab)
        } else if (kind === 'load') await load(tab)
        else {
          await save(tab)
          if (tabs[index] !== tab) continue
          if (kind === 'reload') tabs[index] = openTab(entries)
          if (kind === 'restore') {
            tab.saved.restore()
            await tab.storage.finish()
            takeIn(tab)
          }
        }
        for (const { store, model } of tabs) expect(store.getState()).toEqual(model)
      }
      for (const index of [0, 1]) await save(tabs[index])
    },
  )
  await fc.assert(scenario, { seed: 25, numRuns: 300 })
  for (const times of Object.values(seen)) expect(times).toBeGreaterThan(10)
})
