import {
  formatPath,
  isContainer,
  keysOf,
  readPath,
  type Change,
  type Keys,
} from '../../../library/probe/data.ts'
import type { SelectorReads } from '../../../library/probe/foreign.ts'
import type { ProbeEvent, Read, StorePart, Subscription, WakeCause } from '../../../library/probe/types.ts'
import { meeting } from './changed-paths.ts'
import { weighChangeEvent } from '../stores/weigh-change.ts'
import type { StoreHook } from '../react/hooks.ts'
import { PathSet } from './path-set.ts'
import { BoundedList, type Bounds } from '../values/bounded-list.ts'
import type { ForeignChange } from '../stores/foreign/foreign-change.ts'
import type { HookClaim } from '../stores/foreign/types.ts'

type ChangeEvent = Extract<ProbeEvent, { type: 'change' }>

/** The calls of one action that reached a component. */
export interface StoreCause {
  readonly kind: 'store'
  readonly store: StorePart
  readonly action: string
  /** The newest of its changes. */
  readonly changes: WakeCause[]
  readonly paths: PathSet
  /** If not, the selector read only some of the paths, and which ones cannot be known. */
  exact: boolean
  /** The state hook through which it came, for a library that has no store hook. */
  stateHook?: number
}

export interface HookCauses {
  readonly storeCauses: StoreCause[]
  /** The hook of another library selects all of its store. */
  readonly whole?: boolean
  /** The hook is of a store that is listed, whose own rules say which values may be shown. */
  readonly claimed?: boolean
}

interface RecentChange {
  at: number
  event: ChangeEvent
}

const KEPT_CHANGES = 20
const RECENT_CHANGES = 50
/** Selectors that are run after one change to learn their paths: as many as the log lists. The hooks past these get all of its paths. */
export const MOST_SELECTORS = 1000
const ALL_OF_IT: SelectorReads = { paths: [[]], exact: false }

/** A stage has the name of its store, so that `redact` rules hold for it. */
export const storeName = (store: StorePart): string =>
  'staged' in store && store.staged
    ? `${store.name} (staged)`
    : store.namesake
      ? `${store.name} #${store.namesake}`
      : store.name

/** The log keeps a Storelens change as a copy, but with the same patches. Another library's has none until asked. */
const isSameChange = (a: WakeCause, b: WakeCause): boolean =>
  a.store.library === undefined ? a.patches === b.patches : a.change === b.change

class RecentCause implements WakeCause {
  readonly store: StorePart
  readonly change: Change

  constructor(
    private readonly event: ChangeEvent,
    readonly paths: Keys[],
  ) {
    this.store = event.store
    this.change = event.change
  }

  get patches(): WakeCause['patches'] {
    return this.event.patches
  }
}

/** Adds a change to the cause of its action. */
function credit(storeCauses: StoreCause[], cause: WakeCause, exact = true, paths = cause.paths): void {
  const { store } = cause
  const { action } = cause.change
  let storeCause = storeCauses.find((other) => other.store === store && other.action === action)
  if (!storeCause)
    storeCauses.push(
      (storeCause = { kind: 'store', store, action, changes: [cause], paths: new PathSet(), exact }),
    )
  else if (
    !storeCause.changes.some((other) => isSameChange(other, cause)) &&
    storeCause.changes.push(cause) > KEPT_CHANGES
  )
    storeCause.changes.shift()
  for (const path of paths) storeCause.paths.add(path)
  storeCause.exact &&= exact
}

/** One cause for each action of both lists, which are left as they are. */
export function mergeStoreCauses(
  some: readonly StoreCause[],
  more: readonly StoreCause[],
): readonly StoreCause[] {
  if (!some.length) return more
  const merged: StoreCause[] = []
  for (const { changes, paths, exact } of [...some, ...more]) {
    changes.forEach((change, at) => credit(merged, change, exact, at ? [] : paths.list))
  }
  return merged
}

export type StoreWakes = ReturnType<typeof createStoreWakes>

/** Remembers, until the commit, which changes told which component to render. */
export function createStoreWakes(
  stores: () => StorePart[],
  isAsked: () => boolean,
  keep: (event: ChangeEvent) => ChangeEvent,
) {
  const waiting = new WeakMap<Subscription, StoreCause[] | undefined>()
  const recent = new WeakMap<StorePart, BoundedList<RecentChange>>()
  const bounds: Bounds<RecentChange> = {
    length: () => RECENT_CHANGES,
    isAsked,
    weigh: ({ event }, look) => weighChangeEvent(event, look),
  }
  let now = 0
  /** Since the last change: how many selectors were run, and by store the answer for the last hook that read the same. */
  let selectors = 0
  let answers: WeakMap<StorePart, Map<string, StoreCause[]>> | undefined

  function causesFor(store: StorePart, { paths, exact }: SelectorReads, since: number): StoreCause[] {
    const storeCauses: StoreCause[] = []
    // A render that suspended commits later than its change, so with nothing newer the last match counts. A change
    // that is seen only in its commit is that last one.
    for (const cause of overlapping(store, paths, store.lateChanges ? now : since, true))
      credit(storeCauses, cause, exact)
    return storeCauses
  }

  /** Hooks whose paths are not known can each meet thousands of changed ones, so those that read alike share one answer. */
  function sharedCauses(store: StorePart, reads: SelectorReads, since: number): StoreCause[] {
    const byReads = (answers ??= new WeakMap()).get(store) ?? new Map<string, StoreCause[]>()
    const key = `${since} ${reads.paths.map(formatPath).join()}`
    if (!byReads.has(key)) answers.set(store, byReads.set(key, causesFor(store, reads, since)))
    return byReads.get(key)!
  }

  function overlapping(store: StorePart, reads: readonly Keys[], since: number, orLast = false): WakeCause[] {
    const causes: WakeCause[] = []
    const changes = recent.get(store)?.items ?? []
    for (let index = changes.length; index--;) {
      const { at, event } = changes[index]!
      if (at <= since && (!orLast || causes.length)) break
      const met = (event.change as Partial<ForeignChange>).pathsAt?.(reads) ?? meeting(event.paths, reads)
      if (met.length) causes.unshift(new RecentCause(event, met))
    }
    return causes
  }

  return {
    /** Counts changes, so that a commit can ask for those since the last one. */
    now: () => now,

    /** Lets go of the changes that fit only while somebody is asking. */
    trim: (): void => stores().forEach((store) => recent.get(store)?.trim()),

    /** A production build that did not opt in shows none of its Storelens stores. */
    hasOwnStores: (): boolean => stores().some((store) => store.library === undefined),

    hear(event: ProbeEvent): void {
      if (event.type === 'change') {
        selectors = 0
        answers = undefined
        let changes = recent.get(event.store)
        if (!changes) recent.set(event.store, (changes = new BoundedList(bounds)))
        changes.add({ at: ++now, event: keep(event) })
      } else if (event.type === 'woken' && event.subscription.kind === 'component') {
        let storeCauses = waiting.get(event.subscription)
        // A view that is already out of date is not notified again.
        if (!event.notified && !(storeCauses && event.subscription.isView)) return
        if (!storeCauses) waiting.set(event.subscription, (storeCauses = []))
        for (const cause of event.causes) credit(storeCauses, cause)
      }
    },

    /** What has notified a subscription since its component last rendered. */
    take(subscription: Subscription, keep: boolean): StoreCause[] | undefined {
      const storeCauses = waiting.get(subscription)
      // After a `delete`, the next `set` would rebuild the table.
      if (storeCauses && !keep) waiting.set(subscription, undefined)
      return storeCauses
    },

    /**
     * The changes behind a hook that no wake explains: another library's, or one of ours whose store changed
     * between its render and its subscribing, or whose computed value the action had already brought up to date.
     */
    infer(hook: StoreHook, since: number): HookCauses {
      const storeCauses: StoreCause[] = []
      if (hook.subscription) {
        for (const [store, paths] of pathsByStore(hook.subscription.reads())) {
          for (const cause of overlapping(store, paths, since)) credit(storeCauses, cause)
          // React's own microtask may render a write through `state` before the store's has committed it.
          const early = store.uncommitted?.()
          const met = early && meeting(early.paths, paths)
          if (met?.length) credit(storeCauses, { ...early!, store, paths: met })
        }
        return { storeCauses }
      }
      for (const store of stores()) {
        const claim: HookClaim | undefined = store.claim?.(hook)
        if (!claim) continue
        if (claim.unchanged) return { storeCauses, claimed: true }
        let reads = claim.runsSelector && selectors++ >= MOST_SELECTORS ? ALL_OF_IT : claim.reads()
        // A selector that builds a new object wakes its component for any change, also of what it does not read.
        const mayBeFresh = claim.runsSelector && reads.exact && Object(hook.value) === hook.value
        if (mayBeFresh && now > since && !overlapping(store, reads.paths, since).length) reads = ALL_OF_IT
        const found = (reads.exact ? causesFor : sharedCauses)(store, reads, since)
        if (found.length) claim.onWoken?.(found.at(-1)!.changes.at(-1)!)
        return { storeCauses: found, whole: claim.whole, claimed: true }
      }
      return { storeCauses }
    },
  }
}

/** A view's snapshot is only a count. This gives what it read, as it was before and after the changes that woke it. */
export function viewedValues(view: Subscription, storeCauses: readonly StoreCause[]): [unknown[], unknown[]] {
  const reads = view.reads()
  // The old result of a computed value is gone, so the paths under it stand in.
  const direct = reads.every((read) => 'store' in read)
  const values: [unknown[], unknown[]] = [[], []]
  for (const { store, changes, paths } of storeCauses) {
    const states = [changes[0]!.change.previous, changes.at(-1)!.change.state]
    const places = direct
      ? reads.filter((read) => read.store === store)
      : paths.list.map((path) => ({ path, keysOnly: false }))
    for (const { path, keysOnly } of places) {
      states.forEach((state, side) => {
        const value = readPath(state, path)
        values[side]!.push(keysOnly && isContainer(value) ? keysOf(value) : value)
      })
    }
  }
  return values
}

function pathsByStore(reads: Read[]): Map<StorePart, Keys[]> {
  const paths = new Map<StorePart, Keys[]>()
  const all = new Set(reads)
  const opened = new Set<unknown>()
  for (const read of all) {
    if ('store' in read) {
      if (!paths.get(read.store)?.push(read.path)) paths.set(read.store, [read.path])
    } else if (!opened.has(read.computed)) {
      opened.add(read.computed)
      for (const inner of read.computed.reads()) all.add(inner)
    }
  }
  return paths
}
