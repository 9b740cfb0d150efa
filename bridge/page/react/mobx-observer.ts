import { fieldOf } from '../values/read.ts'
import { firstHook, type Fiber } from './fiber.ts'
import { codeOf, sourceOf } from './names.ts'

/** It passes a function that hands its two arguments on, as `useObserver(() => render(props, ref), name)`. */
const OBSERVER_WRAPPER = /^[^(]*(\([\w$]+, ?[\w$]+\))[^]*\(\)[^]*[\w$]\1[\s;}]*, ?[\w$]+\)[\s;}]*$/

/** MobX's `observer` calls the app's function from a wrapper, which keeps its reaction in a ref. */
export function isObserver(fiber: Fiber): boolean {
  if (!OBSERVER_WRAPPER.test(codeOf(sourceOf(fiber)).slice(0, 300))) return false
  for (let hook = firstHook(fiber); hook; hook = hook.next)
    if (fieldOf(fieldOf(hook.memoizedState, 'current'), 'reaction') !== undefined) return true
  return false
}
