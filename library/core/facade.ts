import { ARRAY, MAP, SET, hasKey, keysOf, type Container } from './container.ts'
import { normalKey } from './path.ts'
import { STAND_IN, plain, type StandIn } from './plain.ts'

/** The uses of a container that are not a read of one key. */
export const KEYS = Symbol()
export const WHOLE = Symbol()
/** An effect that only writes to a container does not depend on it. */
export const WRITTEN = Symbol()

/** Under this key the devtools get at a proxy's data without counting as a reader. */
const DATA = Symbol.for('storelens.data')

export type Method = (...args: unknown[]) => unknown
const NO_TRAPS = {
  get(this: Facade, target: object, name: string | symbol): unknown {
    return name === STAND_IN ? this : Reflect.get(target, name)
  },
  set: null,
  defineProperty: null,
  deleteProperty: null,
  has: null,
  ownKeys: null,
  getOwnPropertyDescriptor: null,
}
const SEARCHES = ['indexOf', 'lastIndexOf', 'includes']

/**
 * Makes a proxy look like an object, an array, a Map or a Set, on top of a few operations. The read-only proxies of
 * selectors and the writable ones of actions both build on it.
 */
export abstract class Facade implements ProxyHandler<object>, StandIn {
  /** Its target is a blank, because a proxy may not differ from a frozen one. */
  readonly proxy: object

  constructor(readonly kind: number) {
    const blank = kind === ARRAY ? [] : kind === MAP ? new Map() : kind === SET ? new Set() : {}
    if (process.env.NODE_ENV !== 'production') {
      // Node's console prints a proxy's target.
      Object.defineProperty(blank, Symbol.for('nodejs.util.inspect.custom'), {
        value: () => this.plain(),
        configurable: true,
      })
    }
    this.proxy = new Proxy(blank, this)
  }

  /** The last built version of the container. */
  abstract readonly data: Container
  /** A container that has the present keys. */
  protected abstract shape(): Container
  /** Notes a read of a key, of `KEYS` or of the `WHOLE`. */
  abstract note(key: unknown): void
  protected abstract child(key: unknown): unknown
  protected abstract put(key: unknown, value: unknown): void
  protected abstract remove(key: unknown): void
  protected abstract arrayMethod(name: string | symbol, method: Method): Method
  /** The array's elements, and the one to look for, in forms that can be compared. */
  protected abstract searchable(sought: unknown): [elements: unknown[], sought: unknown]
  abstract plain(): unknown

  get(target: object, name: string | symbol): unknown {
    if (name === STAND_IN) return this
    if (name === DATA) return this.data
    if (this.kind >= MAP) return this.collectionMember(target, name)
    const key = this.keyFor(name)
    const own = hasKey(this.shape(), key)
    if (own || !(name in target)) {
      if (typeof name === 'string') this.note(key)
      return own ? this.child(key) : undefined
    }
    const inherited: unknown = name === '__proto__' ? undefined : Reflect.get(target, name)
    if (this.kind !== ARRAY) this.note(name === 'hasOwnProperty' ? KEYS : key)
    if (this.kind !== ARRAY || name === 'constructor' || typeof inherited !== 'function') return inherited
    if (!SEARCHES.includes(name as string)) return this.arrayMethod(name, inherited as Method)
    this.note(WHOLE)
    return (value: unknown, ...rest: unknown[]) => {
      const [elements, sought] = this.searchable(value)
      return (inherited as Method).call(elements, sought, ...rest)
    }
  }

  set(_: object, name: string | symbol, value: unknown): boolean {
    this.put(this.keyFor(name), value)
    return true
  }

  defineProperty(target: object, name: string | symbol, { value }: PropertyDescriptor): boolean {
    return this.set(target, name, value)
  }

  deleteProperty(_: object, name: string | symbol): boolean {
    this.remove(this.keyFor(name))
    return true
  }

  has(target: object, name: string | symbol): boolean {
    if (this.kind >= MAP) return name in target
    this.note(this.keyFor(name))
    return name in this.shape()
  }

  ownKeys(): (string | symbol)[] {
    if (this.kind >= MAP) return []
    this.note(KEYS)
    return Reflect.ownKeys(this.shape())
  }

  getOwnPropertyDescriptor(_: object, name: string | symbol): PropertyDescriptor | undefined {
    if (this.kind >= MAP) return undefined
    this.note(KEYS)
    if (!hasKey(this.shape(), name)) return undefined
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
      Object.assign(this, NO_TRAPS)
    }
    return Reflect.preventExtensions(target)
  }

  private keyFor(name: string | symbol): unknown {
    return this.kind === ARRAY ? normalKey(name) : name
  }

  /** The key under which a Map or a Set holds what the caller may know only as a proxy. */
  protected collectionKey(key: unknown): unknown {
    return plain(key)
  }

  private collectionMember(target: object, name: string | symbol): unknown {
    const isMap = this.kind === MAP
    const keys = (): unknown[] => (this.note(KEYS), keysOf(this.shape()))
    const has = (given: unknown): boolean => {
      const key = this.collectionKey(given)
      this.note(key)
      return hasKey(this.shape(), key)
    }
    if (name === 'size') return (this.note(KEYS), (this.shape() as Set<unknown>).size)
    if (name === 'constructor' || typeof Reflect.get(target, name) !== 'function')
      return Reflect.get(target, name)
    return (...args: unknown[]): unknown => {
      if (name === 'has') return has(args[0])
      if (name === 'get') return has(args[0]) ? this.child(this.collectionKey(args[0])) : undefined
      if (name === 'keys' && isMap) return keys().values()
      if (name === 'clear') return keys().forEach((key) => this.remove(key))
      if (name === 'delete') return has(args[0]) && (this.remove(this.collectionKey(args[0])), true)
      if (name === 'set' || name === 'add') {
        this.put(this.collectionKey(args[0]), args[isMap ? 1 : 0])
        return this.proxy
      }
      // Every other method only reads, so it can run on a copy that holds the children's proxies.
      this.note(WHOLE)
      const entries = keys().map((key): [unknown, unknown] => [key, this.child(key)])
      const copy = isMap ? new Map(entries) : new Set(entries.map(([, member]) => member))
      if (name === 'forEach')
        return entries.forEach(([key, child]) =>
          (args[0] as Method).call(args[1], child, isMap ? key : child, this.proxy),
        )
      return (Reflect.get(copy, name) as Method).apply(copy, args)
    }
  }
}
