import fc from 'fast-check'
import { createStore } from 'storelens'
import { persist } from 'storelens/persist'
import { expect, test } from 'vitest'
import { memoryStorage, settled } from './memory-storage.ts'

const KEY = 'storelens:app'
const FAULTS = ['throws', 'rejects', 'rejects after taking effect', 'is slow', 'is the last'] as const

/** A storage whose call number `target` goes wrong. After a call that "is the last", the tab is dead. */
function faultyStorage(entries, isAsync, target, fault) {
  const inner = memoryStorage(entries)
  const storage: any = { calls: 0 }
  for (const method of ['getItem', 'setItem', 'removeItem']) {
    storage[method] = (...args) => {
      const call = storage.calls++
      const act = () => inner[method](...args)
      if (fault === 'is the last' && call > target) return new Promise(() => {})
      if (call !== target || fault === 'is the last') return isAsync ? Promise.resolve().then(act) : act()
      if (fault === 'throws') throw new Error('failed')
      if (fault === 'is slow') return settled().then(settled).then(settled).then(act)
      if (fault === 'rejects after taking effect') act()
      return Promise.reject(new Error('failed'))
    }
  }
  return storage
}

// Each write adds a row and names it in `newest`, so a state that is half written shows.
const open = (storage) => {
  const store = createStore('app', { state: { rows: [] as string[], newest: 'old' } })
  const migrate = (state: any) => ({ rows: state.list })
  return { store, saved: persist(store, { storage, version: 1, migrate, onError() {} }) }
}

const beginnings = {
  empty: [undefined, []],
  current: [
    '{"storelens":1,"version":1,"savedAt":1,"deleted":[[]],"state":[{"rows":1,"newest":2},[2],"old"]}',
    ['old'],
  ],
  older: ['{"state":{"list":["old"]},"version":0}', ['old']],
  corrupt: ['{"storelens":1,"vers', []],
} as const

async function session(storage, steps) {
  const { store, saved } = open(storage)
  const written: string[] = []
  for (const step of steps) {
    if (step === 'wait') await settled()
    else if (step === 'flush') saved.flush()
    else {
      written.push(`row ${written.length}`)
      store.update((state) => {
        state.rows.push(written.at(-1)!)
        state.newest = written.at(-1)!
      })
    }
  }
  // The second flush comes after the one fault, so it has to store everything.
  const done = saved
    .flush()
    .catch(() => saved.flush())
    .then(() => true)
  const finished = await Promise.race([
    done,
    settled().then(settled).then(settled).then(settled).then(settled),
  ])
  saved.stop()
  return { written, finished }
}

test('whichever storage call fails or is slow, the next start finds a whole state', async () => {
  let runs = 0
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...Object.values(beginnings)),
      fc.boolean(),
      fc.array(fc.constantFrom('write', 'write', 'flush', 'wait'), { minLength: 2, maxLength: 8 }),
      async ([text, oldRows], isAsync, steps) => {
        const begin = () => (text === undefined ? {} : { [KEY]: text })
        const clean = faultyStorage(begin(), isAsync, -1, 'throws')
        await session(clean, steps)
        for (let target = 0; target < clean.calls; target++) {
          for (const fault of FAULTS) {
            const entries = begin()
            const { written, finished } = await session(faultyStorage(entries, isAsync, target, fault), steps)
            if (text === beginnings.corrupt[0]) expect(Object.values(entries)).toContain(text)
            const { rows, newest } = open(memoryStorage({ ...entries })).store.getState()
            const all = [...oldRows, ...written]
            expect(finished || fault === 'is the last').toBe(true)
            expect(rows).toEqual(finished ? all : all.slice(0, Math.max(rows.length, oldRows.length)))
            expect(newest).toBe(rows.at(-1) ?? 'old')
            runs++
          }
        }
      },
    ),
    { seed: 11, numRuns: 60 },
  )
  expect(runs).toBeGreaterThan(1000)
})
