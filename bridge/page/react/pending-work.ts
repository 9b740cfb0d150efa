import type { FiberRoot } from './fiber.ts'

const NO_TIMEOUT = -1

/** Whether React will go on by itself: it has something to render, to commit or to run effects for. */
export function hasPendingWork(root: FiberRoot): boolean {
  const { pendingLanes, containerInfo, suspendedLanes, pingedLanes, cancelPendingCommit } = root
  // The commit waits for a view transition to begin, and its effects for it to end.
  if (Reflect.get(containerInfo.ownerDocument ?? containerInfo, '__reactViewTransition')) return true
  if (!pendingLanes) return false
  if (pendingLanes & (~suspendedLanes | pingedLanes)) return true
  // All that is left is suspended. That may be a finished render which React holds back, or else it waits for data.
  return !!cancelPendingCommit || root.timeoutHandle !== NO_TIMEOUT
}
