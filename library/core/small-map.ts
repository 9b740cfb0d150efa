const VACANT = Symbol()

/**
 * A Map that allocates nothing for its first entry. Most selectors read one key of each object, and most writes
 * change one, so a list of thousands would otherwise spend its time making Maps and collecting them.
 */
export class SmallMap<Key, Value> {
  private key: unknown = VACANT
  private value?: Value
  private rest?: Map<Key, Value>

  get size(): number {
    return this.key === VACANT ? 0 : 1 + (this.rest?.size ?? 0)
  }

  has(key: Key): boolean {
    return Object.is(this.key, key) || !!this.rest?.has(key)
  }

  get(key: Key): Value | undefined {
    return Object.is(this.key, key) ? this.value : this.rest?.get(key)
  }

  set(key: Key, value: Value): this {
    if (this.key === VACANT) this.key = key
    if (Object.is(this.key, key)) this.value = value
    else (this.rest ??= new Map()).set(key, value)
    return this
  }

  forEach(visit: (value: Value, key: Key) => unknown): void {
    if (this.key !== VACANT) visit(this.value as Value, this.key as Key)
    this.rest?.forEach(visit)
  }
}
