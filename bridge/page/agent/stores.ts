import type { StorePart } from '../../../library/probe/types.ts'
import { fromLiteral } from '../../protocol/literal.ts'
import type { Input } from '../../protocol/topics.ts'
import { storeName } from '../capture/blame.ts'
import { childAt, describe } from '../values/describe.ts'
import { MASK } from '../values/secrets.ts'
import type { Context } from './context.ts'
import { encodeReads } from './reads.ts'
import type { Keys } from '../../../library/probe/data.ts'

/** A stage goes by its store's name, so that the `redact` rules hold for it. */
export const titleOf = (store: StorePart): string =>
  'staged' in store ? `${store.name} (staged)` : storeName(store)

/** Turns the positions in a path that a panel sent into the keys that they stand for. */
export function resolveKeys(state: unknown, path: Input<'set'>['path']): Keys {
  return path.map((step) => {
    let key: unknown = step
    if (typeof step === 'object') {
      const parent = describe(state)
      const [child] = 'size' in parent ? parent.children(step.at, 1) : []
      if (!child) throw new Error('storelens: the state no longer has that path.')
      key = child[parent.type === 'set' ? 1 : 0]
    }
    state = childAt(state, key)[0]?.[1]
    return key
  })
}

/** Lists the stores with their state and computed values, and takes the panel's edits and actions. */
export function reportStores(context: Context): void {
  const { encode, on, command, storeOf, redaction } = context
  /** How far each store's computed values had got when its row was last built. */
  const progress = new WeakMap<StorePart, string>()
  const progressOf = (store: StorePart): string =>
    store
      .computed()
      .map((computed) => [computed.runs, computed.peek().stale])
      .join()

  const table = context.table(
    'stores',
    () => context.parts('store'),
    (store) => {
      progress.set(store, progressOf(store))
      return {
        name: context.text(titleOf(store)),
        library: store.library ?? 'storelens',
        state: encode(store.state(), { store, path: [] }),
        // A Redux action's type can have a value of the app's in it.
        actions: store.actionNames.map((name) => context.text(name)),
        found: store.found,
        readOnly: store.readOnly || undefined,
        inPast: store.inPast(),
        computed: store.computed().map((computed) => {
          const { name, runs } = computed
          const { value, stale } = computed.peek()
          const reads = encodeReads(context, computed.reads())
          return { name, value: encode(value, { store, path: [name] }), stale, runs, reads }
        }),
      }
    },
  )

  // A computed value runs when it is read, and may read other stores, so no event of its own store tells of it.
  context.feed.beforeBatch(() => {
    for (const store of context.parts('store')) {
      if (progress.get(store) && progress.get(store) !== progressOf(store)) table.touch(store)
    }
  })

  const learn = (store: StorePart): void => redaction.learn(store.state(), { store, path: [] })
  context.onRules(() => context.parts('store').forEach(learn))
  on('created', ({ part }) => {
    if (part.kind !== 'store') return
    table.touch(part)
    if (redaction.hasRules()) learn(part)
  })
  on('disposed', ({ part }) => part.kind === 'store' && table.drop(part))
  on('change', ({ store }) => table.touch(store))

  command('compute', ({ store: id, name }) => {
    const store = storeOf(id)
    const computed = store.computed().find((candidate) => candidate.name === name)
    if (!computed) throw new Error(`storelens: ${store.name} has no computed value "${name}".`)
    table.touch(store)
    return encode(computed.value(), { store, path: [name] })
  })

  function writable(id: number): StorePart {
    const store = storeOf(id)
    if (!store.found) return store
    throw new Error(`storelens: ${store.name} was found through its components, and can only be read.`)
  }
  command('set', ({ store: id, path, value }) => {
    const store = writable(id)
    // The panel has only the mask, and would write that in place of the secret.
    if (JSON.stringify([path, value]).includes(MASK)) {
      throw new Error('storelens: part of this path or value is redacted, so it cannot be written back.')
    }
    store.set(resolveKeys(store.state(), path), fromLiteral(value))
  })
  command('dispatch', async ({ store, action, args }) => {
    if (action.includes(MASK))
      throw new Error("storelens: part of this action's name is redacted, so it cannot be run.")
    await writable(store).dispatch(action, args.map(fromLiteral))
  })
  command('reset', ({ store }) => writable(store).reset())
}
