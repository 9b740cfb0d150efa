import { descend, type Fiber } from './fiber.ts'

export interface FiberListener {
  /** It is new, or may have run. */
  present(fiber: Fiber): void
  removed(fiber: Fiber): void
}

/** Goes through what a commit has touched. Removals come last, so that what only changes hands is never without a user. */
export function walkCommit(root: Fiber, { present, removed }: FiberListener): void {
  const deleted: Fiber[][] = []
  const walk = (parent: Fiber): void => {
    if (parent.deletions) deleted.push(parent.deletions)
    for (let fiber = parent.child; fiber; fiber = fiber.sibling) {
      const old = fiber.alternate
      const hasNewChildren = fiber.child !== (old && old.child)
      if (old && !hasNewChildren && Object.is(fiber.memoizedState, old.memoizedState)) continue
      present(fiber)
      if (hasNewChildren) walk(fiber)
    }
  }
  if (root.child !== root.alternate?.child) walk(root)
  for (const fiber of deleted.flat()) {
    removed(fiber)
    descend(fiber, removed)
  }
}
