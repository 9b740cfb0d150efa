// Which state each of several updates was for. A root is told of an update, but not of whose it is.
import { spyOn, stopSpying } from './accessor.ts'
import { CLASS, descend, firstHook, isElement, type Fiber, type FiberRoot, type Hook } from './fiber.ts'
import { isOptimistic, isStateHook } from './hooks.ts'

interface QueuedUpdate {
  lane: number
  hasEagerState?: boolean
  eagerState?: unknown
  next?: QueuedUpdate
}

/** Where the updates of one state hook, or of one class instance, wait. It lasts as long as the component. */
export interface UpdateQueue {
  pending: QueuedUpdate | null
  /** React 18 alone. */
  interleaved?: QueuedUpdate | null
  dispatch?: (() => void) | null
  lastRenderedState?: unknown
}

/** An update that React has queued. */
export interface Queued {
  readonly queue: UpdateQueue
  readonly lane: number
}

/** Fibers that the updates before one render may look at, in React 18. */
const MOST_VISITS = 100_000
/** Queues that are spied on for one render, in React 19. */
const MOST_QUEUES = 1000

/** In the order of the component's state hooks. A class has one. */
export function queuesOf(fiber: Fiber): UpdateQueue[] {
  if (fiber.tag === CLASS || !fiber.return) return [(fiber.updateQueue as { shared: UpdateQueue }).shared]
  const queues: UpdateQueue[] = []
  for (let hook = firstHook(fiber); hook; hook = hook.next) {
    if (isStateHook(hook)) queues.push(hook.queue as unknown as UpdateQueue)
  }
  return queues
}

export const isReact18 = (root: FiberRoot): boolean => 'interleaved' in queuesOf(root.current)[0]!

/** React queues a setter's call that changes nothing, but tells no root of it. */
const changesNothing = (update: QueuedUpdate, queue: UpdateQueue): boolean =>
  !!update.hasEagerState && Object.is(update.eagerState, queue.lastRenderedState)

/** An update can wait in its queue through several renders. */
const seen = new WeakSet<QueuedUpdate>()

/**
 * React 18 queues an update at once, and marks the way down to it. Each call of the returned function gives the
 * update that has come since the last: `null` if it was for no state, and `undefined` once the work is used up.
 */
export function pollQueues(root: FiberRoot): () => Queued | null | undefined {
  let visits = 0
  return () => {
    if (visits > MOST_VISITS) return
    const found: Queued[] = []
    descend(root.current, (fiber) => {
      visits++
      for (const queue of fiber.lanes ? queuesOf(fiber) : []) {
        const update = queue.interleaved ?? queue.pending
        if (!update || seen.has(update)) continue
        seen.add(update)
        if (!changesNothing(update, queue)) found.push({ queue, lane: update.lane })
      }
      return fiber.childLanes !== 0
    })
    return found.length === 1 ? found[0] : null
  }
}

/** What React 19 handed to the queues as a render started. */
export interface Heard {
  /** In the order in which the updates were made. */
  readonly queued: Queued[]
  /** A setter's call that changes nothing has React hand over the updates before it, at once and unheard. */
  readonly earlier: Queued[]
  /** Of React's functions that take these updates. A setter is one of them, bound, so even minified it has its name. */
  readonly names: Set<string>
}

/** A `<form>` with an action keeps its pending state in hooks, as a component does. */
const hooksOf = (fiber: Fiber): Hook | null =>
  isElement(fiber) ? (fiber.memoizedState as Hook) : firstHook(fiber)

function* waitingIn({ pending: last }: UpdateQueue): Iterable<QueuedUpdate> {
  for (let update = last?.next; update; update = update === last ? undefined : update.next) yield update
}

/**
 * React 19 holds updates back, and hands them to their queues in order as the render starts. This has to be called
 * just before. The returned function ends it.
 */
export function hearQueues(root: FiberRoot): () => Heard {
  const spied = root.current.lanes ? queuesOf(root.current) : []
  const heard: Heard = { queued: [], earlier: [], names: new Set() }
  const learn = (entry: unknown): unknown =>
    typeof entry === 'function' && heard.names.add(entry.name.replace('bound ', ''))
  descend(root.current, (fiber) => {
    if (!fiber.lanes) return
    if (fiber.tag === CLASS) spied.push(...queuesOf(fiber))
    for (let hook = hooksOf(fiber); hook; hook = hook.next) {
      const queue = hook.queue as UpdateQueue | null
      learn(queue?.dispatch)
      if (!queue || !isStateHook(hook)) continue
      spied.push(queue)
      // `useTransition` has no setter, and keeps its function in the next hook.
      if (!queue.dispatch && !hook.next?.queue) learn(hook.next?.memoizedState)
    }
  })
  if (spied.length > MOST_QUEUES) return () => heard

  function note(list: Queued[], queue: UpdateQueue, update: QueuedUpdate | null): void {
    if (!update || seen.has(update) || changesNothing(update, queue)) return
    seen.add(update)
    list.push({ queue, lane: update.lane })
  }
  const taken = spied.filter((queue) => {
    for (const update of waitingIn(queue)) note(heard.earlier, queue, update)
    return spyOn(queue, 'pending', queue.pending, { onSet: (update) => note(heard.queued, queue, update) })
  })
  return () => {
    for (const queue of taken) stopSpying(queue, 'pending')
    return heard
  }
}

/** Whether a state holds an optimistic value, which React takes back by itself in a later render. */
export function holdsOptimistic({ alternate }: Fiber, queue: UpdateQueue | undefined): boolean {
  for (let hook = alternate && firstHook(alternate); hook; hook = hook.next) {
    if (hook.queue === queue) return isOptimistic(hook)
  }
  return false
}
