import type { StorePart } from '../../../library/probe/types.ts'
import { fromLiteral } from '../../protocol/literal.ts'
import { storeName } from '../capture/store-wakes.ts'
import { MASK } from '../values/secrets.ts'
import type { Context } from './context.ts'
import { encodeReads } from './reads.ts'
import { pathInPresent, resolveKeys } from './key-paths.ts'
import type { Fiber } from '../react/fiber.ts'

/** A stage goes by its store's name, so that the `redact` rules hold for it. */
export const titleOf = (store: StorePart): string =>
  'staged' in store ? `${store.name} (staged)` : storeName(store)

/** Lists the stores with their state and computed values, and takes the panel's edits and actions. */
export function reportStores(context: Context, presentOf: (store: StorePart) => unknown): void {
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
    (store: StorePart & { provider?: Fiber }) => {
      progress.set(store, progressOf(store))
      return {
        name: context.text(titleOf(store)),
        library: store.library ?? 'storelens',
        state: encode(store.state(), { store, path: [] }),
        // A Redux action's type can have a value of the app's in it.
        actions: store.actionNames.map((name) => context.text(name)),
        source: store.provider && context.placeOfComponent(store.provider),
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
    const keys = resolveKeys(store.state(), path)
    const present = store.inPast() && presentOf(store)
    store.set(present ? pathInPresent(store.state(), present, keys) : keys, fromLiteral(value))
  })
  command('dispatch', async ({ store, action, args }) => {
    if (action.includes(MASK))
      throw new Error("storelens: part of this action's name is redacted, so it cannot be run.")
    await writable(store).dispatch(action, args.map(fromLiteral))
  })
  command('reset', ({ store }) => writable(store).reset())
}
