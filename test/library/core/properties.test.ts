import fc from 'fast-check'
import { batch, createStore } from 'storelens'
import { expect, test } from 'vitest'
import { shallowEqual } from '../../../library/core/data/container.ts'
import { diff } from '../../../library/core/data/diff.ts'
import { applyPatches, invertPatches } from '../../../library/core/data/patch.ts'
import { coreOf } from '../../../library/core/store/store-core.ts'
import { applyEdit, copy, edit, key, spell, state, value } from './random-state.ts'

const runs = { seed: 20261221, numRuns: Number(process.env.RUNS ?? 500) }

const write = fc.record({
  way: fc.constantFrom('update', 'update', 'state', 'setState', 'throw', 'nestedThrow', 'batch'),
  edits: fc.array(fc.tuple(edit, fc.boolean()), { maxLength: 4 }),
})
const writes = fc.array(write, { minLength: 1, maxLength: 6 })

/** Makes a write in the store and in the model. `peek` reads halfway, as an action that uses a computed value does. */
function perform(store, model, { way, edits }, peek = () => store.getState()) {
  const applyAll = (root) =>
    edits.forEach(([one, peeks]) => {
      applyEdit(root, one)
      if (peeks) peek()
    })
  const failing = () =>
    expect(() =>
      store.update((draft) => {
        applyAll(draft)
        throw new Error('on purpose')
      }),
    ).toThrow('on purpose')

  if (way === 'throw') return failing()
  edits.forEach(([one]) => applyEdit(model, one))
  if (way === 'update') store.update(applyAll)
  else if (way === 'state') batch(() => applyAll(store.state))
  else if (way === 'batch')
    batch(() => edits.forEach(([one]) => store.update((draft) => applyEdit(draft, one))))
  else if (way === 'nestedThrow') store.update((draft) => (applyAll(draft), failing()))
  else {
    // The order of the top-level keys means nothing, so the model takes the store's.
    store.setState(copy(model), true)
    for (const name of Object.keys(store.getState())) {
      const child = model[name]
      delete model[name]
      model[name] = child
    }
  }
}

const sorted = (root) =>
  spell(Object.fromEntries(Object.entries(root).sort(([a], [b]) => a.localeCompare(b))))

test('writes do what they do to plain data, and leave earlier states alone', () => {
  fc.assert(
    fc.property(state, writes, (initial, steps) => {
      const store = createStore('random', { state: copy(initial) })
      const model = copy(initial)
      const history: [object, string][] = []
      for (const step of steps) {
        history.push([store.getState(), spell(store.getState())])
        perform(store, model, step)
        expect(sorted(structuredClone(store.getState()))).toBe(sorted(model))
        // A write that was only moved about may leave the store's order as it was.
        Object.assign(model, copy(store.getState()))
      }
      for (const [past, text] of history) expect(spell(past)).toBe(text)
    }),
    runs,
  )
})

test('patches give the new state, and their inverses restore the old one', () => {
  fc.assert(
    fc.property(state, writes, (initial, steps) => {
      const store = createStore('random', { state: copy(initial) })
      const commits: any[] = []
      coreOf(store).onCommit((change, patches) => commits.push({ ...change, patches }))
      const model = copy(initial)
      for (const step of steps) perform(store, model, step)
      for (const { previous, state, patches } of commits) {
        expect(sorted(applyPatches(previous, patches))).toBe(sorted(state))
        expect(sorted(applyPatches(state, invertPatches(patches)))).toBe(sorted(previous))
      }
    }),
    runs,
  )
})

test('the diff of any two values turns one into the other, and back', () => {
  fc.assert(
    fc.property(value, value, (left, right) => {
      const patches = diff({ left }, { left: right })
      expect(spell(applyPatches({ left }, patches))).toBe(spell({ left: right }))
      expect(spell(applyPatches({ left: right }, invertPatches(patches)))).toBe(spell({ left }))
    }),
    runs,
  )
})

const path = fc.array(fc.oneof(key, fc.nat(2)), { minLength: 1, maxLength: 3 })
const at = (root, keys) =>
  keys.reduce((node, name) => (node instanceof Map ? node.get(name) : node?.[name]), root)

/** Each kind makes a selector from three paths. `held` is an object that came from an earlier state, as a prop does. */
const selectors = {
  path: (p) => (s) => at(s, p),
  pair: (p, q) => (s) => ({ first: at(s, p), second: at(s, q) }),
  branch: (p, q, r) => (s) => (at(s, p) ? at(s, q) : at(s, r)),
  parent: (p, q) => (s) => (at(s, p.slice(0, -1)) ? at(s, p) : at(s, q)),
  compare: (p, _, r) => (s) => (at(s.a, p.slice(1)) === at(s.b, p.slice(2)) ? at(s.c, r) : s.c?.length),
  prop: (p, _, r, held) => (s) => (at(s.a, p.slice(1)) === held ? at(s.b, r.slice(1)) : at(s.c, r.slice(1))),
  keys: (p) => (s) => Object.keys(at(s, p) ?? {}),
  has: (p, q) => (s) => {
    const node = at(s, p)
    return node?.has ? node.has(q[0]) : typeof node === 'object' && node !== null && q[0] in node
  },
  size: (p) => (s) => at(s, p)?.size ?? at(s, p)?.length,
  isArray: (p) => (s) => [Array.isArray(at(s, p)), at(s, [...p, 0])],
  iterate: (p) => (s) => spell(at(s, p)),
  filter: (p) => (s) => at(s, p)?.filter?.((row) => row?.a),
  json: (p) => (s) => JSON.stringify(at(s, p)),
}
const selector = fc.tuple(fc.constantFrom(...Object.keys(selectors)), path, path, path)

test('subscribers agree with running every selector after every write', () => {
  fc.assert(
    fc.property(
      state,
      fc.array(selector, { minLength: 8, maxLength: 16 }),
      writes,
      (initial, specs, steps) => {
        const selects = specs.map(([kind, p, q, r]) => ({
          kind,
          make: (held) => selectors[kind](p, q, r, held),
          p,
        }))
        const start = copy(initial)
        const fns = selects.map(({ make, p }) => make(at(start.a, p.slice(1))))
        // A computed value sees proxies, which are never identical to an object from outside.
        const computable = fns.flatMap((fn, index) =>
          selects[index].kind === 'prop' ? [] : [[`v${index}`, fn] as const],
        )
        const computed = Object.fromEntries(
          computable.map(([name, fn]) => [
            name,
            function (this: unknown) {
              return fn(this)
            },
          ]),
        )
        const store: any = createStore('random', { state: start, computed })
        const watched = [...fns.map((fn) => [fn, fn]), ...computable].map(([select, truth]) => {
          const entry = { truth, last: undefined }
          store.watch(select, (next) => (entry.last = next), { immediate: true })
          return entry
        })
        const model = copy(initial)
        for (const step of steps) {
          perform(store, model, step, () => computable.forEach(([name]) => store.state[name]))
          for (const { truth, last } of watched) {
            const now = truth(store.getState())
            expect(shallowEqual(last, now), `${truth} gave ${spell(last)}, not ${spell(now)}`).toBe(true)
          }
        }
      },
    ),
    runs,
  )
})
