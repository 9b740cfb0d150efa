// The line that asked for an update. Its stack has our frames, React's, perhaps a library's, and then the app's.
import { isReactPackage } from './files.ts'
import { nowhere, resolutionOf, type Located, type Locator } from './locator.ts'
import { parseStack, type Frame } from './stack.ts'
import type { Text } from './text.ts'
import type { Resolution } from './types.ts'

/**
 * More frames of React DOM in a row than these mean that React itself is the caller, of an effect or a handler. An app's
 * frame beyond them only set React going. The first limit is for the frames that take the update.
 */
const ENTRY_FRAMES = 8
const PASSING_FRAMES = 3
/** With no map, React's functions that take an update are known by their names, or by the text around them. */
const ENTRY_NAME =
  /\b(dispatch(SetState|ReducerAction|OptimisticSetState|ActionState)|enqueue(SetState|ForceUpdate)|forceStoreRerender|handleStoreChange)\b/
const NEARBY = 400
const TOP_FRAMES = 14
/** These only pass an update on, so the package that called them says more. */
const STATE_LIBRARY = /^(storelens|zustand|jotai|valtio|(react-)?redux|@reduxjs\/toolkit|mobx(-react-lite)?)$/

function isEntryText(text: Text | undefined, frame: Frame, followsEntry: boolean): boolean {
  const at = text?.offsetOf(frame)
  if (at === undefined) return false
  const before = text!.content.slice(Math.max(0, at - NEARBY), at).split(/\bfunction\b|=>/)
  const after = text!.content.slice(at, at + NEARBY).split(/\bfunction\b|=>/)
  // The function that queues an update, and the one that schedules a store's, which follows the check of its snapshot.
  if (before.at(-1)!.includes('hasEagerState') || /\.getSnapshot\b.*\bcatch\b/s.test(before.at(-2) ?? ''))
    return true
  // Each has a short caller just before it.
  return followsEntry && /hasEagerState|\.getSnapshot\b/.test(after[1] ?? '')
}

/** How many frames on top are surely not the app's, in a bundle with no map. */
async function countEntryFrames(frames: readonly Frame[], locator: Locator): Promise<number> {
  let count = 0
  for (const [index, frame] of frames.slice(0, TOP_FRAMES).entries()) {
    const text = await (await locator.frame(frame)).script?.text()
    const isEntry = ENTRY_NAME.test(frame.name) || isEntryText(text, frame, count > 0)
    const endsEntry = /enqueue(SetState|ForceUpdate)/.test(frames[index - 1]?.name ?? '')
    if (isEntry || endsEntry) count = index + 1
    else if (count) break
  }
  return count
}

function stateSetAt({ source, place }: Located): string | undefined {
  const at = source?.text?.offsetOf(place)
  if (at === undefined) return
  return source!.outline?.setterCalls.find(({ start, end }) => start <= at && at <= end)?.state
}

export async function placeCall(stack: string, locator: Locator): Promise<Resolution> {
  const frames = parseStack(stack)
  let library: string | null = null
  let reactFrames = 0
  let mostReactFrames = ENTRY_FRAMES
  let entryFrames: number | undefined
  for (const [index, frame] of frames.entries()) {
    const found = await locator.frame(frame)
    if (found.owner === 'app') return { ...resolutionOf(found), name: stateSetAt(found) }
    if (found.owner === 'unknown') {
      if (index >= (entryFrames ??= await countEntryFrames(frames, locator))) return resolutionOf(found)
    } else if (found.library === 'react-dom') {
      if (++reactFrames > mostReactFrames) break
    } else if (found.owner === 'library' && !isReactPackage(found.library)) {
      // The frames that took the stack are ours too, but made no call.
      if (found.library === 'storelens' && !/library\/(?!probe\/)/.test(found.place.file)) continue
      if (!library || STATE_LIBRARY.test(library)) library = found.library ?? library
      ;[reactFrames, mostReactFrames] = [0, PASSING_FRAMES]
    }
  }
  return { ...nowhere(), library }
}
