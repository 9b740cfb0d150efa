// Which state each of several updates was for. A root is told of an update, but not of whose it is.
import { spyOn, stopSpying } from './accessor.ts'
import type { CallStack } from './call-stack.ts'
import { CLASS, descend, firstHook, type Fiber, type FiberRoot } from './fiber.ts'
import { isStateHook } from './hooks.ts'

interface QueuedUpdate {
  lane: number
  hasEagerState?: boolean
  eagerState?: unknown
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
/** React's function that takes the update comes after our seven frames and three of its own. */
const TOP_FRAMES = 13
/** Where updates were left out, no more than these are told apart. */
const FIRST_UPDATES = 20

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

/**
 * React 19 holds updates back, and hands them to their queues in order as the render starts. This has to be called
 * just before. The returned function ends it, and gives what was handed over.
 */
export function hearQueues(root: FiberRoot): () => Queued[] {
  const spied: UpdateQueue[] = []
  const heard: Queued[] = []
  descend(root.current, (fiber) => {
    if (fiber.lanes) spied.push(...queuesOf(fiber))
  })
  if (spied.length > MOST_QUEUES) return () => []
  const taken = spied.filter((queue) =>
    spyOn(queue, 'pending', queue.pending, {
      onSet: (update) => update && !changesNothing(update, queue) && heard.push({ queue, lane: update.lane }),
    }),
  )
  return () => {
    for (const queue of taken) stopSpying(queue, 'pending')
    return heard
  }
}

/**
 * Of the updates that a root was told of, those that `hearQueues` heard, in the same order. The others are stores'
 * notifications. A setter is React's function, bound, so even minified its name is in the stack of its update.
 */
export function matchUpdates<Update extends { stack: CallStack }>(
  updates: readonly Update[],
  heard: readonly Queued[],
  complete: boolean,
): Update[] {
  if (!heard.length) return []
  if (complete && heard.length === updates.length) return [...updates]
  const names = new Set(heard.map(({ queue }) => queue.dispatch?.name.replace('bound ', '')))
  names.add('enqueueSetState').add('enqueueForceUpdate')
  const setsState = ({ stack }: Update): boolean =>
    stack.text
      .split('\n', TOP_FRAMES)
      .some((frame) => names.has(/([\w$]+)(?: \(|@| \[as )/.exec(frame)?.[1] ?? ''))
  if (!complete) return updates.slice(0, FIRST_UPDATES).filter(setsState)

  // Reading a stack takes time, and a wide notification has a setter before or after it.
  const [first, last]: [Update[], Update[]] = [[], []]
  for (
    let from = 0, to = updates.length - 1;
    from <= to && first.length + last.length < heard.length;
    from++, to--
  ) {
    if (setsState(updates[from]!)) first.push(updates[from]!)
    if (from < to && setsState(updates[to]!)) last.unshift(updates[to]!)
  }
  return first.length + last.length === heard.length ? [...first, ...last] : []
}
