// Whether a render did anything that skipping it would have left undone.
import { CLASS, hasOwnProps, isComponent, TEXT, type Fiber } from '../react/fiber.ts'
import { firedEffects, runsAfterUpdate } from '../react/hooks.ts'
import type { Comparisons } from './comparisons.ts'
import { DIFFERENT, EQUAL, least, LIKELY, type Likeness } from '../values/likeness.ts'

const isText = (value: unknown): boolean => /^(string|number|bigint)$/.test(typeof value)

function propsDiffer(fiber: Fiber, old: Fiber, comparisons: Comparisons): boolean {
  const before = old.memoizedProps as Record<string, unknown>
  const after = fiber.memoizedProps as Record<string, unknown>
  for (const name in after) {
    if (Object.is(before[name], after[name])) continue
    if (name !== 'children') {
      if (!comparisons.compare(name, before[name], after[name])) return true
      // Other children have fibers of their own.
    } else if (!fiber.child && (isText(after[name]) || isText(before[name]))) return true
  }
  for (const name in before) if (before[name] !== undefined && !(name in after)) return true
  return false
}

/** Compares the children of a fiber that has new ones. What a component among them makes of its props is left to it. */
export function childrenDiffer(parent: Fiber, comparisons: Comparisons): boolean {
  if (parent.deletions) return true
  for (let fiber = parent.child; fiber; fiber = fiber.sibling) {
    const old = fiber.alternate
    if (!old || old.index !== fiber.index) return true
    if (old.memoizedProps === fiber.memoizedProps || isComponent(fiber)) continue
    if (fiber.tag === TEXT || (hasOwnProps(fiber) && propsDiffer(fiber, old, comparisons))) return true
  }
  return false
}

/** How alike the dependencies of the effects that a render fires are. One that has none may depend on anything. */
export function compareEffects(fiber: Fiber, old: Fiber, comparisons: Comparisons): Likeness {
  if (!runsAfterUpdate(fiber)) return EQUAL
  if (fiber.tag === CLASS) return LIKELY
  let result: Likeness = EQUAL
  for (const [before, after] of firedEffects(fiber, old)) {
    if (!before || !after) result = least(result, LIKELY)
    else if (before.length !== after.length) return DIFFERENT
    else {
      after.forEach((dep, at) => {
        if (!Object.is(before[at], dep)) result = least(result, comparisons.compare('', before[at], dep))
      })
    }
  }
  return result
}
