import type { Keys, Patch } from '../../../../library/probe/data.ts'
import type { HookFacts } from '../../../../library/probe/foreign.ts'
import type { StorePart } from '../../../../library/probe/types.ts'
import { cannot, type Registry } from './types.ts'
import { actionIn } from '../redux-devtools/options.ts'
import { trackSubscribers } from './subscribers.ts'
import { safeDiff } from './safe-diff.ts'
import { ForeignChange, ForeignChangeEvent, type StateView } from './foreign-change.ts'

/** The value of a key that is not there. */
export const ABSENT = Symbol()

/** A state, which is put together only if it is read, so that a change costs the same however many keys there are. */
class Version implements StateView {
  /** The write that followed, and what it replaced. */
  next: { version: Version; key: string; before: unknown } | undefined
  private made: object | undefined

  constructor(private readonly newest: ReadonlyMap<string, unknown>) {}

  get value(): object {
    if (this.made) return this.made
    const replaced = new Map<string, unknown>()
    for (let write = this.next; write; write = write.version.next)
      if (!replaced.has(write.key)) replaced.set(write.key, write.before)
    const entries = [...new Map([...this.newest, ...replaced])]
    return (this.made = Object.fromEntries(entries.filter(([, value]) => value !== ABSENT)))
  }
}

function patchesOf(key: string, previous: unknown, value: unknown): Patch[] {
  if (value === ABSENT) return [{ op: 'delete', path: [key], previous }]
  if (previous === ABSENT) return [{ op: 'set', path: [key], value, previous: undefined, existed: false }]
  return safeDiff(previous, value, [key])
}

class KeyChange extends ForeignChange {
  write!: [key: string, previous: unknown, value: unknown]

  override get held(): ForeignChange['held'] {
    return { previous: this.write[1], state: this.write[2] }
  }

  override get patches(): readonly Patch[] {
    return (this.known ??= patchesOf(...this.write))
  }
}

const READER = { ready: true, actionOf: actionIn, diff: safeDiff }

/** What a hook reads of the store, if it is one of its hooks. */
export type KeysOf = (hook: HookFacts) => { paths: Keys[]; unchanged?: boolean } | undefined

/** Lists a mutable collection, such as a query cache, as a store whose every state stays as it was. */
export function createKeyedStore(
  facts: Pick<StorePart, 'name' | 'library' | 'lateChanges'>,
  keysOf: KeysOf,
  registry: Registry,
) {
  const entries = new Map<string, unknown>()
  let version = new Version(entries)
  let untold = true
  let unregister: (() => void) | undefined
  const refuse = (): never => cannot(`${facts.name} can only be read.`)

  const part: StorePart = {
    ...facts,
    kind: 'store',
    found: true,
    readOnly: true,
    actionNames: [],
    state: () => version.value,
    inPast: () => false,
    computed: () => [],
    subscriptions: () => subscribers.list(),
    travel() {},
    set: refuse,
    dispatch: refuse,
    reset: refuse,
    claim(hook) {
      const read = keysOf(hook)
      if (!read) return
      return {
        ...subscribers.see(hook),
        whole: false,
        unchanged: read.unchanged,
        reads: () => ({ paths: read.paths, exact: true }),
      }
    },
    watch: (hooks) => subscribers.watch(hooks),
  }
  const subscribers = trackSubscribers({ part, registry, shown: part.state })

  return {
    get: (key: string): unknown => (entries.has(key) ? entries.get(key) : ABSENT),

    /** With no `action` it is no change of the app's, only of what we know, and `settle` tells of it. */
    put(key: string, value: unknown, action?: string): void {
      const [before, previous] = [this.get(key), version]
      if (Object.is(before, value)) return
      if (value === ABSENT) entries.delete(key)
      else entries.set(key, value)
      version = new Version(entries)
      previous.next = { version, key, before }
      if (!action || !unregister) return void (untold = true)
      const change = new KeyChange(part.name, action, previous, version, READER)
      change.write = [key, before, value]
      registry.report?.(new ForeignChangeEvent(part, change))
    },

    settle(): void {
      if (!untold) return
      untold = false
      if (unregister) registry.report?.({ type: 'created', part })
      else unregister = registry.register(part)
    },

    /** A later write, and `settle`, list it again. */
    dispose(): void {
      subscribers.watch()
      unregister?.()
      unregister = undefined
    },
  }
}
