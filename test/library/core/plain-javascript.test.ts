import fc from 'fast-check'
import { batch, createStore, current } from 'storelens'
import { afterAll, expect, test, vi } from 'vitest'
import { applyPatches, invertPatches } from '../../../library/core/data/patch.ts'
import { coreOf } from '../../../library/core/store/store-core.ts'
import {
  entriesOf,
  found,
  initialState,
  isObject,
  runStep,
  spell,
  step,
  type World,
} from './random-program.ts'

// For a long run: PROGRAMS=200000 SEED=7 npx vitest run --project unit plain-javascript
const runs = { seed: Number(process.env.SEED ?? 20261224), numRuns: Number(process.env.PROGRAMS ?? 5000) }

const warned = vi.spyOn(console, 'warn').mockImplementation(() => {})
afterAll(() => warned.mockRestore())

/** What each container under the roots holds now. */
function contentsUnder(...roots) {
  const contents = new Map<any, any>(roots.map((root) => [root, null]))
  for (const node of contents.keys()) {
    const entries = entriesOf(node)
    contents.set(node, entries)
    for (const child of entries.flat()) if (isObject(child) && !contents.has(child)) contents.set(child, null)
  }
  return contents
}

function refill(node, entries) {
  if (node.clear) node.clear()
  else if (Array.isArray(node)) node.length = 0
  else for (const key of Object.keys(node)) delete node[key]
  for (const [key, value] of entries) {
    if (node instanceof Map) node.set(key, value)
    else if (node instanceof Set) node.add(value)
    else node[key] = value
  }
}

/** Throws unless two values are equal at every depth, in order. Gives the pairs of containers that it compared. */
function pairUp(model, data, what: string) {
  const pairs = [[model, data]]
  const met = new Map<unknown, Set<unknown>>()
  for (const [left, right] of pairs) {
    const [wanted, got] = [entriesOf(left).flat(), entriesOf(right).flat()]
    const differs = (part, at) => (isObject(part) ? !isObject(got[at]) : !Object.is(part, got[at]))
    if (left.constructor !== right.constructor || wanted.length !== got.length || wanted.some(differs))
      throw new Error(`${what} has ${spell(right, 2)} for ${spell(left, 2)}`)
    if (current(right) !== right) throw new Error(`${what} holds a proxy`)
    wanted.forEach((part, at) => {
      if (!isObject(part) || met.get(part)?.has(got[at])) return
      met.set(part, (met.get(part) ?? new Set()).add(got[at]))
      pairs.push([part, got[at]])
    })
  }
  return pairs
}

const isAsItWas = (node, before) => {
  const [old, now] = [before.get(node)?.flat(), entriesOf(node).flat()]
  return old?.length === now.length && now.every((part, at) => Object.is(part, old[at]))
}

/** Gives each place its own object, as the end of an action does. Undefined if that would never end. */
function unshare(root): { wasShared: boolean } | undefined {
  const seen = new Set()
  let wasShared = false
  let left = 300
  const own = (node) => {
    if (!isObject(node) || left-- < 0) return node
    const entries = entriesOf(node)
    const mine = seen.has(node) ? ((wasShared = true), new node.constructor()) : node
    seen.add(mine)
    const copy = ([key, value]) => (node instanceof Set ? [key, own(value)] : [own(key), own(value)])
    refill(mine, entries.map(copy))
    return mine
  }
  own(root)
  return left < 0 ? undefined : { wasShared }
}

function makeStore(): any {
  return createStore('random', {
    state: initialState,
    computed: {
      found() {
        return found(this)
      },
      text() {
        return spell({ ...this })
      },
    },
    actions: {
      now(body, ...held) {
        body(this, held)
      },
      async later(body, ...held) {
        await null
        body(this, held)
      },
    },
  })
}

async function check(actions) {
  const store = makeStore()
  const model: World = {
    root: initialState(),
    held: [],
    made: [],
    log: [],
    lookups: true,
    found: () => found(model.root),
    peek: () => spell(model.root),
    fail(fn) {
      const before = contentsUnder(model.root, ...model.held, ...model.made)
      const { length } = model.log
      fn()
      if (lastWay === 'state') model.log.length = length
      before.forEach((entries, node) => isAsItWas(node, before) || refill(node, entries))
    },
  }
  const snapshots = new Map<object, ReturnType<typeof contentsUnder>>()
  const snapshot = () => {
    const state = store.getState()
    if (!snapshots.has(state)) snapshots.set(state, contentsUnder(state))
    return state
  }
  const commits: any[] = []
  coreOf(store).onCommit((change, patches) => commits.push({ ...change, patches }))
  let held: unknown[] = []
  let lastWay

  for (const { way, steps } of actions) {
    // An action takes proxies as arguments, but `state` has no way to.
    if (way === 'state' && lastWay !== 'state') [held, model.held] = [[], []]
    lastWay = way
    const before = contentsUnder(model.root)
    const oldData = new Map(pairUp(model.root, snapshot(), 'the state') as [unknown, unknown][])
    const log: string[] = []
    const body = (root, variables) => {
      held = variables
      const world: World = {
        root,
        held,
        made: [],
        log,
        lookups: model.lookups,
        found: () => root.found,
        peek: (how) => (how % 3 ? spell(how % 2 ? snapshot() : current(root)) : root.text),
        // `state` has no nested actions, and one that fails leaves nothing anyway.
        fail: (fn) => root.now && expect(() => root.now(() => (fn(), JSON.parse('{')))).toThrow(SyntaxError),
      }
      steps.forEach((one) => runStep(world, one))
    }
    Object.assign(model, { made: [], log: [] })
    steps.forEach((one) => runStep(model, one))
    if (way === 'state') batch(() => body(store.state, held))
    else await store.actions[way](body, ...held)

    expect(log).toEqual(model.log)
    for (const [node, data] of pairUp(model.root, snapshot(), 'the state')) {
      if (!oldData.has(node) || data === oldData.get(node)) continue
      if ([...contentsUnder(node).keys()].every((part) => isAsItWas(part, before)))
        throw new Error(`${spell(node)} lost its identity`)
    }
    const shape = unshare(model.root)
    if (!shape) break
    model.lookups &&= !shape.wasShared
    // What is still in the state, in one place, can be used in the next action.
    const inState = contentsUnder(model.root)
    const keep = (_, at) => !shape.wasShared && inState.has(model.held[at])
    held = held.filter(keep)
    model.held = model.held.filter(keep)
  }

  for (const { previous, state, patches } of commits) {
    pairUp(state, applyPatches(previous, patches), 'the replayed state')
    pairUp(previous, applyPatches(state, invertPatches(patches)), 'the restored state')
  }
  for (const contents of snapshots.values())
    for (const node of contents.keys()) if (!isAsItWas(node, contents)) throw new Error('a snapshot changed')
  store.dispose()
}

const action = fc.record({
  way: fc.constantFrom('now', 'now', 'later', 'state'),
  steps: fc.array(step, { minLength: 1, maxLength: 10 }),
})

test('random programs do in a store what they do to plain data', { timeout: runs.numRuns * 60 }, async () => {
  await fc.assert(fc.asyncProperty(fc.array(action, { minLength: 1, maxLength: 3 }), check), runs)
})
