// Whether an effect did no more than work out a state from its dependencies.
import type { EffectRun } from '../react/effects.ts'
import { firstHook, type Fiber, type Hook } from '../react/fiber.ts'
import { effectsWithDeps, isStateHook, wasSetToValue } from '../react/hooks.ts'
import { codeOf } from '../react/names.ts'
import { isPlain, lengthOf, ownValue } from '../values/read.ts'

/** Words that survive minifying, and show that an effect reads the page, the clock or the network. */
const LOOKS_OUTSIDE =
  /\.(current|then|getState|(offset|client|scroll)[A-Z]\w*)\b|\b(document|window|navigator|location|\w+Storage|matchMedia|getComputedStyle|getBoundingClientRect|fetch|async|await|set(Timeout|Interval)|requestAnimationFrame|addEventListener|subscribe|random\w*|performance)\b|Date\.now|new Date\b(?!\([^)])/

const isNode = (value: unknown): boolean =>
  typeof value === 'object' && !!value && !isPlain(value) && 'nodeType' in value

const refersToNode = (value: unknown): boolean =>
  isNode(value) ||
  (typeof value === 'object' && !!value && isPlain(value) && isNode(ownValue(value, 'current')))

/** The ways in which a minifier or a person writes a value as a literal. */
function spellings(value: unknown): string[] {
  if (typeof value === 'string') return [...'\'"`'].map((quote) => quote + value + quote)
  if (typeof value === 'boolean') return [`${value}`, `!${+!value}`]
  if (value === undefined) return ['undefined', 'void 0']
  if (value === null || typeof value === 'number') return [`${value}`]
  return Array.isArray(value) ? (lengthOf(value) ? [] : ['[]']) : ['{}']
}

function hooksOf(fiber: Fiber): Hook[] {
  const hooks: Hook[] = []
  for (let hook = firstHook(fiber); hook; hook = hook.next) hooks.push(hook)
  return hooks
}

/** `index` counts the state hooks of `fiber`, which has rendered because `run` set that state. */
export function isDerivable(fiber: Fiber, index: number, run: EffectRun): boolean {
  const { deps, layout, cleansUp } = run
  const old = fiber.alternate
  if (run.fiber !== old || cleansUp || deps?.every((dep) => typeof dep === 'function')) return false
  try {
    const hooks = hooksOf(fiber)
    const measures = layout && hooks.some((hook) => !hook.queue && refersToNode(hook.memoizedState))
    if (measures || deps?.some(refersToNode)) return false
    const state = hooks.filter(isStateHook)[index]!
    if (!wasSetToValue(hooksOf(old).filter(isStateHook)[index]!, state)) return false
    // A constant is a flag or a reset, and does not follow from the dependencies.
    const calls = spellings(state.memoizedState).map((text) => `(${text})`)
    const codes = effectsWithDeps(old, deps).map((create) => codeOf(create).replace(/^[^)]*\)/, ''))
    return (
      codes.length > 0 &&
      codes.every((code) => !LOOKS_OUTSIDE.test(code) && !calls.some((call) => code.includes(call)))
    )
  } catch {
    // A Proxy may throw at any look.
    return false
  }
}
