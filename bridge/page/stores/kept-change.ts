import {
  applyPatches,
  childOf,
  formatPath,
  invertPatches,
  isCollection,
  pathsOf,
  readPath,
  type Change,
  type Container,
  type Keys,
  type Patch,
} from '../../../library/probe/data.ts'
import type { ProbeEvent, StorePart } from '../../../library/probe/types.ts'
import { FEW_PATCHES } from './weigh-change.ts'

type ChangeEvent = Extract<ProbeEvent, { type: 'change' }>

/** From this many entries on, keeping a container's copy alive costs more than all the rest of recording. */
const WIDE = 200
/** One state in so many is held all the same, so that rebuilding any takes a bounded time. */
const LONGEST_GAP = 250

/** A change that may have let go of its states. The newest of a store always has its own. */
class KeptChange implements Change {
  readonly store: string
  readonly action: string
  readonly args: readonly unknown[]
  readonly callId: number
  readonly origin: Change['origin']
  private before: object | undefined
  /** Given up for `next`, whose `previous` it is. */
  private after: object | undefined
  private next: KeptChange | undefined
  /** How many changes in a row, up to this one, have let go of their previous state. */
  readonly gap: number

  constructor(
    change: Change,
    readonly patches: readonly Patch[],
    last: KeptChange | undefined,
  ) {
    this.store = change.store
    this.action = change.action
    this.args = change.args
    this.callId = change.callId
    this.origin = change.origin
    this.after = change.state
    const gap = last?.gap ?? 0
    this.gap = gap < LONGEST_GAP && copiedWide(change, patches) ? gap + 1 : 0
    if (!this.gap) this.before = change.previous
    else if (last?.after === change.previous) {
      last.after = undefined
      last.next = this
    }
  }

  get paths(): string[] {
    return [...new Set(pathsOf(this.patches).map(formatPath))]
  }

  get state(): object {
    return this.after ?? this.next!.previous
  }

  get previous(): object {
    if (this.before) return this.before
    const patches = [...this.patches]
    let { after: state, next: later } = this
    while (!(state ??= later!.before)) {
      patches.push(...later!.patches)
      state = later!.after
      later = later!.next
    }
    return (this.before = applyPatches(state, invertPatches(patches)))
  }
}

class KeptEvent implements ChangeEvent {
  readonly type = 'change'
  /** A name, for the page script has a copy of this class. */
  readonly kept = true

  constructor(
    readonly store: StorePart,
    readonly change: KeptChange,
  ) {}

  get patches(): readonly Patch[] {
    return this.change.patches
  }

  get paths(): readonly Keys[] {
    return pathsOf(this.patches)
  }
}

/** Counting an object's keys takes a while, so the next version of a wide one is taken to be wide. */
const wideObjects = new WeakSet<object>()

/** Whether a container at or below `depth` on the patch's path is wide. Keys are counted only if no list is. */
function isWideAlong(patch: Patch, before: unknown, after: object, depth = 0): boolean {
  const { op, path } = patch
  if (!before || depth >= path.length + (op === 'splice' ? 1 : 0)) return false
  const container = before as Container
  const size = Array.isArray(container)
    ? container.length
    : isCollection(container)
      ? container.size
      : undefined
  if (size !== undefined && size >= WIDE) return true
  if (isWideAlong(patch, childOf(container, path[depth]), after, depth + 1)) return true
  if (size !== undefined || !(wideObjects.has(container) || Object.keys(container).length >= WIDE))
    return false
  wideObjects.add(Object(readPath(after, path.slice(0, depth))) as object)
  return true
}

const copiedWide = ({ previous, state }: Change, patches: readonly Patch[]): boolean =>
  patches.length <= FEW_PATCHES && patches.some((patch) => isWideAlong(patch, previous, state))

/** Whether reading its states would rebuild what was let go. */
export const isThinned = (change: Change): boolean => change instanceof KeptChange && change.gap > 0

const newest = new WeakMap<StorePart, { event?: KeptEvent }>()

/**
 * The same event, for keeping. A write to one row of a long list copies the list, and a log of such states would
 * hold every copy. So the state before that write is let go, and rebuilt from the patches if it is asked for.
 */
export function keepChange(event: ChangeEvent): ChangeEvent {
  const { store } = event
  // Another library's change has no patches until somebody asks for its diff.
  if (store.library !== undefined || 'kept' in event) return event
  let slot = newest.get(store)
  if (!slot) newest.set(store, (slot = {}))
  const last = slot.event?.change
  if (last?.state === event.change.state && last.patches === event.patches) return slot.event!
  return (slot.event = new KeptEvent(store, new KeptChange(event.change, event.patches, last)))
}
