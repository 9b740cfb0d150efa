/** Characters of long strings that are kept for `expand`. A string cannot be held weakly. */
const KEPT_CHARACTERS = 50_000_000
const KEPT_STRINGS = 10_000

/** The numbers by which a panel names the page's values. */
export interface Refs {
  refOf(value: object | string): number
  valueOf(ref: number): object | string | undefined
  /** Lets go of the strings, when no panel is left to ask for them. */
  release(): void
}

export function createRefs(): Refs {
  const objectRefs = new WeakMap<object, number>()
  const stringRefs = new Map<string, number>()
  const values = new Map<number, WeakRef<object> | string>()
  const collected = new FinalizationRegistry<number>((ref) => values.delete(ref))
  let characters = 0
  let last = 0

  function keepAtMost(strings: number): void {
    for (const [text, ref] of stringRefs) {
      if (stringRefs.size <= strings && (characters <= KEPT_CHARACTERS || stringRefs.size === 1)) break
      stringRefs.delete(text)
      values.delete(ref)
      characters -= text.length
    }
  }

  return {
    refOf(value) {
      const known = typeof value === 'string' ? stringRefs.get(value) : objectRefs.get(value)
      if (known) return known
      const ref = ++last
      if (typeof value === 'string') {
        stringRefs.set(value, ref)
        values.set(ref, value)
        characters += value.length
        keepAtMost(KEPT_STRINGS)
      } else {
        objectRefs.set(value, ref)
        values.set(ref, new WeakRef(value))
        collected.register(value, ref)
      }
      return ref
    },
    valueOf(ref) {
      const held = values.get(ref)
      return typeof held === 'string' ? held : held?.deref()
    },
    release: () => keepAtMost(0),
  }
}
