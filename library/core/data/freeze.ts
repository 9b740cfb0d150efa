import { isCollection, isContainer } from './container.ts'
import type { Keys } from './path.ts'

function refuse(): never {
  throw new TypeError('storelens: the state is frozen. Write in an action, or through store.state.')
}

/** Every object that a state has had. `Object.isFrozen` would not do: the app may have frozen only the top of a value. */
const seen = /* @__PURE__ */ new WeakSet<object>()
const LOCKED = { value: refuse }

/** Known in development only. */
export const wasInState = (value: object): boolean => seen.has(value)

interface Step {
  value: object
  key?: unknown
  parent?: Step
}

function pathOf(step: Step): Keys {
  const path: unknown[] = []
  for (let at = step; at.parent; at = at.parent) path.push(at.key)
  return path.reverse()
}

/** Freezes what is new in a state, so that a write that bypasses the store fails in development. It runs no getter. */
export function deepFreeze(state: object, onGetter: (path: Keys) => void): void {
  const steps: Step[] = [{ value: state }]
  for (const parent of steps) {
    const { value } = parent
    const visit = (child: unknown, key: unknown): unknown =>
      typeof child === 'object' && child && !seen.has(child) && steps.push({ value: child, key, parent })
    try {
      if (seen.has(value)) continue
      seen.add(value)
      if (!isContainer(value)) continue
      if (isCollection(value) && !Object.isFrozen(value)) {
        const adder = value instanceof Map ? 'set' : 'add'
        Object.defineProperties(value, { [adder]: LOCKED, delete: LOCKED, clear: LOCKED })
      }
      Object.freeze(value)
      if (isCollection(value) || Array.isArray(value)) value.forEach(visit)
      else {
        for (const key of Object.keys(value)) {
          const property = Object.getOwnPropertyDescriptor(value, key)!
          if (property.get) onGetter([...pathOf(parent), key])
          else visit(property.value, key)
        }
      }
    } catch {
      // Somebody else's proxy refused. It is held as it is.
    }
  }
}
