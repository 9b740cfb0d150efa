import { ContainerProxy, WHOLE, type Method } from '../data/container-proxy.ts'
import { ARRAY, MAP, OBJECT, hasKey, type Container } from '../data/container.ts'
import { Draft } from './draft.ts'
import type { DraftEditor } from './edits.ts'
import { identitiesOf } from './identity.ts'
import { collectionKey, contentsOf, slotsOf } from './slots.ts'

export type Edit<Result> = (editor: DraftEditor, draft: Draft) => Result

/** What a draft's proxies need from the call that they were made for. */
export interface Writer {
  readonly storeName: string
  /** The proxy of a draft, as this call sees it; any other value as it is. */
  show(slot: unknown): unknown
  /** Makes `show` give a new proxy for the draft from now on. */
  forget(draft: Draft): void
  /** Tells a running effect of a read. */
  note(draft: Draft, read: unknown): void
  unwrap(draft: Draft): Container
  /** Set in development. */
  onHandedOut?(child: unknown, holder: Draft, key: unknown): void
  /** `key` and `value` say what the edit writes. */
  write<Result>(draft: Draft, edit: Edit<Result>, key?: unknown, value?: unknown): Result
}

/** The proxy through which the app reads and writes one draft. */
export class DraftProxy extends ContainerProxy {
  readonly #draft: Draft
  readonly #writer: Writer

  constructor(draft: Draft, writer: Writer) {
    super(draft.base)
    this.#draft = draft
    this.#writer = writer
    draft.markReachable()
  }

  get draft(): Draft {
    return this.#draft
  }

  get data(): Container {
    return this.draft.value
  }

  note(read: unknown): void {
    this.#writer.note(this.draft, read)
  }

  unwrap(): Container {
    this.note(WHOLE)
    return this.#writer.unwrap(this.draft)
  }

  /** The frozen copy is no longer live, so the next read gets a new proxy. */
  override preventExtensions(target: object): boolean {
    if (this.draft === this.draft.tree.root) return false
    this.#writer.forget(this.draft)
    return super.preventExtensions(target)
  }

  protected contents(): Container {
    return contentsOf(this.draft)
  }

  protected child(key: unknown): unknown {
    const { draft } = this
    const child = draft.tree.child(draft, key)
    if (process.env.NODE_ENV !== 'production') this.#writer.onHandedOut?.(child, draft, key)
    return this.#writer.show(child)
  }

  protected put(key: unknown, value: unknown): void {
    const writer = this.#writer
    if (this.kind >= MAP)
      return writer.write(this.draft, (editor, draft) => editor.add(draft, key, value), key, value)
    if (process.env.NODE_ENV !== 'production' && typeof key === 'symbol')
      throw new TypeError(
        `storelens: an object in ${writer.storeName} cannot have a symbol for a key. Use a Map.`,
      )
    const length = this.kind === ARRAY ? this.#length() : 0
    if (this.kind === OBJECT || (typeof key === 'number' && key < length))
      return writer.write(this.draft, (editor, draft) => editor.put(draft, key, value), key, value)

    const end = key === 'length' ? value : key
    if (typeof end !== 'number' || !Number.isInteger(end) || end < 0)
      throw new TypeError(`storelens: an array in ${writer.storeName} has no place for "${String(key)}".`)
    // A list has no holes: what a write skips is filled with `undefined`.
    const gap: unknown[] = Array.from({ length: Math.max(0, end - length) })
    if (key === 'length') this.#splice(Math.min(end, length), Infinity, gap)
    else this.#splice(length, 0, [...gap, value])
  }

  protected remove(key: unknown): void {
    if (this.kind !== ARRAY) this.#writer.write(this.draft, (editor, draft) => editor.remove(draft, key), key)
    else if (hasKey(this.contents(), key)) this.put(key, undefined)
  }

  protected collectionKey(given: unknown): unknown {
    return collectionKey(this.draft, given)
  }

  /** Like a Map's own iterator, it meets the keys that are added on the way and skips those that are deleted. */
  protected *walkKeys(): Generator<[unknown, unknown]> {
    const { draft } = this
    const walked: unknown[] = []
    // The slots may be swapped for new ones meanwhile, as when another tab's change arrives during an `await`.
    for (let slots; slots !== slotsOf(draft);) {
      const done = new Set(walked.map((key) => this.collectionKey(key)))
      slots = slotsOf(draft)
      for (const key of (slots as Set<unknown>).keys()) {
        if (done.delete(key)) continue
        const shown = Draft.is(key) ? this.#writer.show(draft.tree.child(key, 0)) : key
        walked.push(shown)
        yield [key, shown]
        if (slots !== slotsOf(draft)) break
      }
    }
  }

  /** Done natively, these would move every later element through the proxy, one by one. */
  protected arrayMethod(name: string | symbol, method: Method): Method {
    switch (name) {
      case 'push':
      case 'unshift':
        return (...values) => {
          this.#splice(name === 'push' ? Infinity : 0, 0, values)
          return this.#length()
        }
      case 'pop':
      case 'shift':
        return () => this.#splice(name === 'pop' ? -1 : 0, 1, [])[0]
      case 'splice':
        return (...args) => this.#splice(args[0], args.length === 1 ? Infinity : args[1], args.slice(2))
      default:
        this.note(WHOLE)
        return method
    }
  }

  /** An element is found by its proxy, and by any version of it that came from `getState()` or from props. */
  protected comparable(sought: unknown): [unknown[], unknown] {
    const identities = identitiesOf(this.draft.tree, sought)
    const elements = (this.contents() as unknown[]).map((slot) => (Draft.is(slot) ? slot.base : slot))
    return [elements.map((element) => (element === identities[1] ? identities[0] : element)), identities[0]]
  }

  #length(): number {
    return (this.contents() as unknown[]).length
  }

  #splice(start: unknown, count: unknown, values: unknown[]): unknown[] {
    const clamp = (value: number, max: number): number => Math.max(0, Math.min(Math.trunc(value) || 0, max))
    const edit: Edit<unknown[]> = (editor, draft) => {
      const { length } = slotsOf(draft) as unknown[]
      const index = clamp(Number(start) <= -1 ? length + Math.trunc(Number(start)) : Number(start), length)
      return editor.splice(draft, index, clamp(Number(count), length - index), values)
    }
    const removed = this.#writer.write(this.draft, edit, !start && count === Infinity ? WHOLE : undefined)
    return removed.map((slot) => this.#writer.show(slot))
  }
}
