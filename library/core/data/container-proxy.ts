import { ARRAY, MAP, emptyLike, hasKey, keysOf, kindOf, type Container } from './container.ts'
import { normalKey } from './path.ts'
import { HANDLER, type Unwrappable } from './unwrap.ts'

/** The uses of a container that are not a read of one key. */
export const KEYS = Symbol()
export const WHOLE = Symbol()
/** An effect that only writes to a container does not depend on it. */
export const WRITTEN = Symbol()

/** Under this key the devtools get at a proxy's data without counting as a read. */
const DATA = Symbol.for('storelens.data')
const SEARCHES: unknown[] = ['indexOf', 'lastIndexOf', 'includes']

export type Method = (...args: unknown[]) => unknown

/**
 * Makes a proxy look like an object, an array, a Map or a Set, on top of a few operations. The read-only proxies of
 * selectors and the writable ones of actions both build on it.
 */
export abstract class ContainerProxy implements ProxyHandler<object>, Unwrappable {
  readonly proxy: object
  protected readonly kind: number

  constructor(like: Container) {
    // The target is empty, because a proxy may not differ from a frozen one.
    const target = emptyLike(like)
    if (process.env.NODE_ENV !== 'production') {
      // Node's console prints a proxy's target.
      Object.defineProperty(target, Symbol.for('nodejs.util.inspect.custom'), {
        value: () => this.unwrap(),
        configurable: true,
      })
    }
    this.kind = kindOf(like)
    this.proxy = new Proxy(target, this)
  }

  /** The last built version of the container. */
  abstract readonly data: Container
  abstract unwrap(): Container
  /** Notes a read of a key, of `KEYS` or of the `WHOLE`. */
  abstract note(key: unknown): void
  /** A container that has the present keys. */
  protected abstract contents(): Container
  protected abstract child(key: unknown): unknown
  protected abstract put(key: unknown, value: unknown): void
  protected abstract remove(key: unknown): void
  protected abstract arrayMethod(name: string | symbol, method: Method): Method
  /** The array's elements, and the one to look for, in forms that can be compared. */
  protected abstract comparable(sought: unknown): [elements: unknown[], sought: unknown]
  /** The key that `contents` has for what the app gave as a Map's key or a Set's member. */
  protected abstract collectionKey(given: unknown): unknown
  /** The keys of a Map or a Set: as `contents` has them, and as the app sees them. */
  protected abstract walkKeys(): Iterable<[key: unknown, shown: unknown]>

  get(target: object, name: string | symbol): unknown {
    if (name === HANDLER) return this
    if (name === DATA) return this.data
    if (this.kind >= MAP) return this.#collectionMember(target, name)
    const key = this.#keyFor(name)
    const own = Object.hasOwn(this.contents(), key)
    if (own || !(name in target)) {
      if (typeof name === 'string') this.note(key)
      return own ? this.child(key) : undefined
    }
    const inherited: unknown = name === '__proto__' ? undefined : Reflect.get(target, name)
    if (this.kind !== ARRAY) this.note(name === 'hasOwnProperty' ? KEYS : key)
    if (this.kind !== ARRAY || name === 'constructor' || typeof inherited !== 'function') return inherited
    if (!SEARCHES.includes(name)) return this.arrayMethod(name, inherited as Method)
    this.note(WHOLE)
    return (value: unknown, ...rest: unknown[]) => {
      const [elements, sought] = this.comparable(value)
      return (inherited as Method).call(elements, sought, ...rest)
    }
  }

  set(_: object, name: string | symbol, value: unknown): boolean {
    if (this.kind >= MAP) return false
    this.put(this.#keyFor(name), value)
    return true
  }

  defineProperty(target: object, name: string | symbol, property: PropertyDescriptor): boolean {
    return 'value' in property && this.set(target, name, property.value)
  }

  deleteProperty(_: object, name: string | symbol): boolean {
    if (this.kind < MAP) this.remove(this.#keyFor(name))
    return true
  }

  has(target: object, name: string | symbol): boolean {
    if (this.kind >= MAP) return name in target
    this.note(this.#keyFor(name))
    return name in this.contents()
  }

  ownKeys(): (string | symbol)[] {
    if (this.kind >= MAP) return []
    this.note(KEYS)
    return Reflect.ownKeys(this.contents())
  }

  getOwnPropertyDescriptor(_: object, name: string | symbol): PropertyDescriptor | undefined {
    if (name === DATA) return { value: this.data, configurable: true }
    if (this.kind >= MAP) return undefined
    this.note(KEYS)
    if (!Object.hasOwn(this.contents(), name)) return undefined
    if (this.kind === ARRAY && name === 'length') return { value: this.child(name), writable: true }
    // An accessor, so that listing the keys reads no value.
    return {
      enumerable: true,
      configurable: true,
      get: () => Reflect.get(this.proxy, name),
      set: (value) => Reflect.set(this.proxy, name, value),
    }
  }

  /** React freezes a `style` prop in development. A frozen proxy has to equal its target, so it becomes a copy. */
  preventExtensions(target: object): boolean {
    if (this.kind < MAP) {
      this.note(WHOLE)
      Object.assign(target, this.proxy)
      Object.assign(this, {
        get: (_: object, name: string | symbol) => (name === HANDLER ? this : Reflect.get(target, name)),
        set: null,
        defineProperty: null,
        deleteProperty: null,
        has: null,
        ownKeys: null,
        getOwnPropertyDescriptor: null,
      })
    }
    return Reflect.preventExtensions(target)
  }

  #keyFor(name: string | symbol): PropertyKey {
    return this.kind === ARRAY ? (normalKey(name) as PropertyKey) : name
  }

  #collectionMember(target: object, name: string | symbol): unknown {
    if (name === 'size') {
      this.note(KEYS)
      return (this.contents() as Set<unknown>).size
    }
    const member: unknown = Reflect.get(target, name)
    if (name === 'constructor' || typeof member !== 'function') return member
    return (...args: unknown[]) => this.#callMethod(name, member as Method, args)
  }

  #callMethod(name: string | symbol, native: Method, args: unknown[]): unknown {
    const [first, second] = args
    const isMap = this.kind === MAP
    const map = this.proxy as Map<unknown, unknown>
    switch (name) {
      case 'has':
      case 'get':
      case 'delete': {
        const key = this.collectionKey(first)
        this.note(key)
        const found = hasKey(this.contents(), key)
        if (name === 'get') return found ? this.child(key) : undefined
        if (name === 'delete') this.remove(key)
        return found
      }
      case 'set':
      case 'add':
        this.put(first, second)
        return map
      case 'getOrInsert':
      case 'getOrInsertComputed':
        if (!map.has(first)) map.set(first, name === 'getOrInsert' ? second : (second as Method)(first))
        return map.get(first)
      case 'clear':
        this.note(KEYS)
        // No container has the key `WHOLE`. Removing it makes this a write, also when there is nothing to clear.
        return [...keysOf(this.contents()), WHOLE].forEach((key) => this.remove(key))
    }
    this.note(name === 'keys' && isMap ? KEYS : WHOLE)
    if (name === 'keys' || name === 'values' || name === 'entries') return this.#iterate(name)
    if (name === Symbol.iterator) return this.#iterate(isMap ? 'entries' : 'values')
    // What is left only reads, as `union` does, so it can run on a copy that holds the children's proxies.
    if (name !== 'forEach') return native.apply(isMap ? new Map(map) : new Set(map), args)
    for (const [key, value] of map.entries()) (first as Method).call(second, value, key, map)
  }

  #iterate(part: 'keys' | 'values' | 'entries'): Iterator<unknown> {
    // Unlike a generator, a Map's iterator can go on after a loop has left it.
    return Object.assign(this.#walk(part), { return: undefined })
  }

  *#walk(part: 'keys' | 'values' | 'entries'): Generator<unknown> {
    for (const [key, shown] of this.walkKeys()) {
      if (this.kind === MAP && part === 'keys') yield shown
      else {
        const value = this.child(key)
        yield part === 'entries' ? [this.kind === MAP ? shown : value, value] : value
      }
    }
  }
}
