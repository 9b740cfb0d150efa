const VACANT = Symbol()

/**
 * A Map that allocates nothing for its first entry. Most selectors read one store, and one key of each object, so a
 * list of thousands would otherwise spend its time making Maps. docs/benchmarks.md says what it saves.
 */
export class SmallMap<Key, Value> {
  size = 0
  #key: unknown = VACANT
  #value?: Value
  #rest?: Map<Key, Value>

  has(key: Key): boolean {
    return Object.is(this.#key, key) || !!this.#rest?.has(key)
  }

  get(key: Key): Value | undefined {
    return Object.is(this.#key, key) ? this.#value : this.#rest?.get(key)
  }

  /** Only for a key that it does not have. */
  set(key: Key, value: Value): this {
    if (this.size++) (this.#rest ??= new Map()).set(key, value)
    else {
      this.#key = key
      this.#value = value
    }
    return this
  }

  forEach(visit: (value: Value, key: Key) => unknown): void {
    if (this.size) visit(this.#value as Value, this.#key as Key)
    this.#rest?.forEach(visit)
  }
}
