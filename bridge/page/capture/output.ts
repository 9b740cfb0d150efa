// Whether a render did anything that skipping it would have left undone.
import { CLASS, hasOwnProps, isComponent, TEXT, type Fiber } from '../react/fiber.ts'
import { rerunsOf, runsAfterUpdate, type Rerun } from '../react/hooks.ts'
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

/** What the effects that a render fires were fired by. */
export interface FiredEffects {
  /** How alike their dependencies are. */
  readonly likeness: Likeness
  /** The positions of those with a dependency that really changed, and of those with no list, which may depend on anything. */
  readonly changed?: number[]
  readonly bare?: number[]
}

const NONE_FIRED: FiredEffects = { likeness: EQUAL }
const DID_UPDATE: FiredEffects = { likeness: LIKELY, bare: [0] }

function compareDependencies({ before, after }: Rerun, comparisons: Comparisons): Likeness {
  let result: Likeness = before!.length === after!.length ? EQUAL : DIFFERENT
  for (let at = 0; result && at < after!.length; at++)
    if (!Object.is(before![at], after![at]))
      result = least(result, comparisons.compare('', before![at], after![at]))
  return result
}

export function compareEffects(fiber: Fiber, old: Fiber, comparisons: Comparisons): FiredEffects {
  if (!runsAfterUpdate(fiber)) return NONE_FIRED
  if (fiber.tag === CLASS) return DID_UPDATE
  let likeness: Likeness = EQUAL
  let changed: number[] | undefined
  let bare: number[] | undefined
  for (const effect of rerunsOf(fiber, old)) {
    const hasList = effect.before && effect.after
    const result = hasList ? compareDependencies(effect, comparisons) : LIKELY
    if (!hasList) (bare ??= []).push(effect.hookIndex)
    else if (!result) (changed ??= []).push(effect.hookIndex)
    likeness = least(likeness, result)
  }
  return { likeness, changed, bare }
}
