/** Runs inside React, so what it throws must go no further: a throw inside a commit would freeze the app's root. */
export function guarded<Value>(task: (value: Value) => void, value: Value): void {
  try {
    task(value)
  } catch {
    // The app goes on, and we miss one fact.
  }
}

export interface Spies<Value> {
  /** Runs before the value is stored. */
  onSet?(next: Value): void
  onGet?(): void
}

/** Turns a plain property into an accessor that behaves the same. It refuses one that somebody else has taken. */
export function spyOn<Value>(
  target: object,
  key: string,
  value: Value,
  { onSet, onGet }: Spies<Value>,
): boolean {
  if (Object.getOwnPropertyDescriptor(target, key)?.set) return false
  Object.defineProperty(target, key, {
    configurable: true,
    enumerable: true,
    get: onGet ? () => (guarded(onGet, undefined), value) : () => value,
    set(next: Value) {
      if (onSet) guarded(onSet, next)
      value = next
    },
  })
  return true
}

export function stopSpying(target: object, key: string): void {
  Object.defineProperty(target, key, { value: Reflect.get(target, key), writable: true })
}

/**
 * Redefining a property makes V8 keep the object as a hash table, which would slow each of React's many reads of a
 * root. Enumerating an instance of a new heir brings its fixed layout back.
 */
export function keepFast(root: object): void {
  function Heir(): void {}
  Heir.prototype = root
  for (const key in Reflect.construct(Heir, [])) if (key) break
}
