import { isCollection, isContainer } from './container.ts'

function refuse(): never {
  throw new TypeError('storelens: the state is frozen. Write in an action, or through store.state.')
}

/** `Object.isFrozen` would not do: the app may have frozen only the top of a value. */
const frozen = /* @__PURE__ */ new WeakSet<object>()
const LOCKED = { value: refuse }

/** Freezes what is new in a state, so that a write that bypasses the store fails in development. It runs no getter. */
export function deepFreeze(state: unknown): void {
  const open = [state]
  while (open.length) {
    const value = open.pop()
    try {
      if (!isContainer(value) || frozen.has(value)) continue
      frozen.add(value)
      if (isCollection(value) && !Object.isFrozen(value)) {
        const adder = value instanceof Map ? 'set' : 'add'
        Object.defineProperties(value, { [adder]: LOCKED, delete: LOCKED, clear: LOCKED })
      }
      Object.freeze(value)
      if (isCollection(value) || Array.isArray(value)) value.forEach((child: unknown) => open.push(child))
      else for (const key of Object.keys(value)) open.push(Object.getOwnPropertyDescriptor(value, key)?.value)
    } catch {
      // Somebody else's proxy refused. It is held as it is.
    }
  }
}
