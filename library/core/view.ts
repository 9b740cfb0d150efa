import type { Call } from './action.ts'
import { ARRAY, OBJECT, SET, isContainer, type Container } from './container.ts'
import { LOST } from './draft-tree.ts'
import { Draft } from './draft.ts'
import { Facade, WHOLE, WRITTEN, type Method } from './facade.ts'
import { formatPath } from './path.ts'
import { plain, standInOf } from './plain.ts'
import { refuseWrite } from './reader.ts'
import { onlyReading, readSource, recording } from './tracking.ts'

/** The proxy of a draft, as `call` sees it; any other value as it is. */
export function present(slot: unknown, call: Call): unknown {
  if (!(slot instanceof Draft)) return slot
  if (slot === slot.tree.root) return call.root
  let view = call.views.get(slot)
  if (!view) call.views.set(slot, (view = new View(slot, call)))
  return view.proxy
}

/** A writable proxy of one container. Each call has its own, so that a write after an `await` is known to be its. */
export class View extends Facade {
  constructor(
    readonly draft: Draft,
    protected readonly call: Call,
  ) {
    super(draft.kind)
  }

  get data(): Container {
    return this.draft.value
  }

  note(read: unknown): void {
    const path = recording && this.draft.tree.places.pathOf(this.draft)
    if (path) recording!.noteAt(this.call.core, path, read)
  }

  plain(): Container {
    this.note(WHOLE)
    this.draft.moved = true
    this.draft.tree.build()
    return this.draft.plain()
  }

  /** The frozen copy is no longer live, so the next read gets a new view. */
  override preventExtensions(target: object): boolean {
    return this.call.views.delete(this.draft) && super.preventExtensions(target)
  }

  protected shape(): Container {
    return this.draft.shape
  }

  protected child(key: unknown): unknown {
    return present(this.draft.child(key), this.call)
  }

  protected put(key: unknown, value: unknown): void {
    if (this.kind === OBJECT && typeof key === 'symbol') {
      throw new TypeError(
        `storelens: an object in ${this.call.core.name} cannot have a symbol for a key. Use a Map.`,
      )
    }
    if (this.kind !== ARRAY) return this.write((draft) => draft.put(key, value))
    const { length } = this.draft.shape as unknown[]
    const end = key === 'length' ? value : key
    if (typeof end !== 'number' || !Number.isInteger(end) || end < 0) {
      throw new TypeError(`storelens: an array in ${this.call.core.name} has no place for "${String(key)}".`)
    }
    // A list has no holes: what a write skips is filled with `undefined`.
    const added: unknown[] = Array.from({ length: Math.max(0, end - length) })
    if (key === 'length') this.splice(Math.min(end, length), length - end, added)
    else if (end < length) this.write((draft) => draft.put(key, value))
    else this.splice(length, 0, [...added, value])
  }

  protected remove(key: unknown): void {
    if (this.kind !== ARRAY) this.write((draft) => draft.remove(key))
    else if (Object.hasOwn(this.draft.shape, key as number)) this.put(key, undefined)
  }

  protected override collectionKey(key: unknown): unknown {
    const standIn = standInOf(key)
    return standIn instanceof View && this.kind === SET ? standIn.draft.value : plain(key)
  }

  /** Done natively, these would move every later element through the proxy, one by one. */
  protected arrayMethod(name: string | symbol, method: Method): Method {
    const size = (): number => (this.draft.shape as unknown[]).length
    switch (name) {
      case 'push':
        return (...values) => (this.splice(size(), 0, values), size())
      case 'unshift':
        return (...values) => (this.splice(0, 0, values), size())
      case 'pop':
        return () => this.splice(-1, 1, [])[0]
      case 'shift':
        return () => this.splice(0, 1, [])[0]
      case 'splice':
        return (...args) => this.splice(args[0], args.length === 1 ? Infinity : args[1], args.slice(2))
      default:
        this.note(WHOLE)
        return method
    }
  }

  private splice(start: unknown, count: unknown, values: unknown[]): unknown[] {
    const clamp = (value: number, max: number): number => Math.max(0, Math.min(Math.trunc(value) || 0, max))
    const removed = this.write((draft) => {
      const { length } = draft.shape as unknown[]
      const index = clamp(Number(start) <= -1 ? length + Math.trunc(Number(start)) : Number(start), length)
      return draft.splice(index, clamp(Number(count), length - index), values)
    })
    return removed.map((slot) => present(slot, this.call))
  }

  /** An element is found by its proxy, and by any version of it that came from `getState()` or from props. */
  protected searchable(sought: unknown): [unknown[], unknown] {
    const { tree, shape, value } = this.draft
    if (Object(sought) !== sought && (shape !== value || !this.draft.dirty))
      return [shape as unknown[], sought]
    const standIn = standInOf(sought)
    const data = standIn instanceof View ? standIn.draft.value : plain(sought)
    const draft = standIn instanceof View ? standIn.draft : tree.known(data)
    const elements = Array.from(shape as unknown[], (_, index) => {
      const held = this.draft.slot(index)
      const slot = (this.draft.foreign && standInOf(held) && (tree.ownDraft(held) ?? plain(held))) || held
      const element = slot instanceof Draft ? slot.value : slot
      return draft && (slot === draft || element === draft.value) ? data : element
    })
    return [elements, data]
  }

  private write<Result>(change: (draft: Draft) => Result): Result {
    const { core } = this.call
    if (onlyReading()) refuseWrite()
    this.note(WRITTEN)
    // What was read from a past state is written to the same place in the present one.
    const pastPath = core.inPast && this.call.isAssignment && core.tree.places.pathOf(this.draft)
    core.beginWrite(this.call)
    try {
      const draft = pastPath ? core.tree.places.draftAt(pastPath) : this.draft
      if (!draft) throw LOST
      return change(draft)
    } catch (error) {
      if (error !== LOST) throw error
      const { action, isAssignment } = this.call
      const writer = isAssignment ? `a write through ${core.name}.state` : `${core.name}.${action}`
      // eslint-disable-next-line preserve-caught-error -- LOST is a signal that says nothing itself.
      throw new Error(
        `storelens: ${writer} wrote to an object ("${formatPath([this.draft.key])}") that is not in the state. ` +
          'It was removed or replaced since it was read, or a computed value made it. Look it up again first.',
      )
    } finally {
      core.endWrite()
    }
  }
}

/** `this` in an action, and `store.state`: the state, the computed values and, in an action, the other actions. */
export class RootView extends View {
  override get(target: object, name: string | symbol): unknown {
    const { core } = this.call
    // A computed value or a selector must not write, and gets proxies on which `===` holds wherever an object is.
    const reading = onlyReading() && typeof name === 'string'
    const computed = core.computed.get(name)
    if (!this.call.isAssignment && !recording) core.travel()
    if (computed) {
      const value = readSource(computed)
      return reading || !isContainer(value)
        ? value
        : present(core.tree.draftAt(undefined, name, value), this.call)
    }
    return (
      this.call.sibling(name) ??
      (reading ? (readSource(core) as Record<string, unknown>)[name] : super.get(target, name))
    )
  }

  protected override put(key: unknown, value: unknown): void {
    this.call.core.assertWritable(key)
    super.put(key, value)
  }
}
