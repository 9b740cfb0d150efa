// Pairs the updates that a root was told of with those that its queues were handed. Only their order is in common.
import type { CallStack } from './call-stack.ts'
import { hearQueues, type Heard, type Queued } from './update-queues.ts'

export interface Stacked {
  readonly stack: CallStack
}

/** React's function that takes the update comes after our seven frames and three of its own. */
const TOP_FRAMES = 13
/** Reading a stack takes time, and a wide notification has its setters before or after it. */
const AT_EACH_END = 20

const nameIn = (frame = ''): string => /([\w$]+)(?: \(|@| \[as )/.exec(frame)?.[1] ?? ''

/**
 * Those that set a state, as against a store's notifications. Stacks are the same from the top until the function of
 * React's that took the update. That and its caller tell of further ones, such as those behind a form's action.
 */
function settersAmong<Update extends Stacked>(updates: readonly Update[], known: Set<string>): Update[] {
  const stacks = updates.map(({ stack }) => stack.text.split('\n', TOP_FRAMES + 1))
  const at = stacks[0]!.findIndex((frame, index) => stacks.some((other) => other[index] !== frame))
  const entries = stacks.map((frames) => [nameIn(frames[at]), nameIn(frames[at + 1])].filter(Boolean))
  const names = new Set([...known, 'enqueueSetState', 'enqueueForceUpdate'])
  // With none but setters of one kind, the stacks part only below it.
  if (stacks[0]!.slice(0, at < 0 ? undefined : at).some((frame) => names.has(nameIn(frame))))
    return [...updates]
  const setsState = (entry: string[]): boolean => entry.some((name) => names.has(name))
  for (let size = 0; size < names.size;) {
    size = names.size
    for (const name of entries.filter(setsState).flat()) names.add(name)
  }
  return updates.filter((_, index) => setsState(entries[index]!))
}

/**
 * The updates that were for a state, each with its queue where that is sure. Nothing is given if they cannot be told
 * from the others. If not `complete`, the later updates were not traced.
 */
function matchUpdates<Update extends Stacked>(
  updates: readonly Update[],
  { queued, earlier, names }: Heard,
  complete: boolean,
): Map<Update, Queued | undefined> | undefined {
  const pair = (found: readonly Update[], queues: readonly (Queued | undefined)[]) =>
    new Map(found.map((update, at) => [update, queues[at]]))
  if (complete && queued.length === updates.length) return pair(updates, queued)
  if (!queued.length && !earlier.length) return new Map()
  // Of several queues, it is not known which was handed its update first.
  const all = [
    ...earlier.map((one) => (earlier.every(({ queue }) => queue === one.queue) ? one : undefined)),
    ...queued,
  ]
  const first = updates.slice(0, AT_EACH_END)
  if (!complete) return pair(settersAmong(first, names), earlier.length ? [] : queued)

  const ends = [...first, ...updates.slice(Math.max(AT_EACH_END, updates.length - AT_EACH_END))]
  let found = settersAmong(ends, names)
  if (found.length < all.length && ends.length < updates.length) found = settersAmong(updates, names)
  // An update that waits from an earlier render looks like one that was handed over early.
  if (found.length === queued.length) return pair(found, queued)
  if (found.length === all.length) return pair(found, all)
}

export const updateMatcher = { hearQueues, matchUpdates }

export type UpdateMatcher = typeof updateMatcher
