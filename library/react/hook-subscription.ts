import { StoreCore, Subscriber, type Dependency } from '../core/internal.ts'
import { hasDevtools } from '../probe/probe.ts'

/** What a hook read in one render. */
export interface RenderReads<Value = unknown> {
  readonly isView?: boolean
  get(): Value
  /** What the last `get` depends on. */
  subscribedTo(): readonly Dependency[]
}

const SUBSCRIPTION = Symbol.for('storelens.subscription')
const THREW = Symbol()

/** React puts a controlled input's old text back, and so moves the caret, unless it hears of the new one during the event. */
const isTyping = (): boolean => /^(input|change)$/.test(globalThis.window?.event?.type ?? '')

/** The one subscription of a hook, which moves to the reads of each render that commits. */
export class HookSubscription<Current extends RenderReads = RenderReads> extends Subscriber {
  /** What the last committed render read. */
  rendered?: Current
  #shown: unknown
  #notify?: () => void

  constructor() {
    super('component', '')
    StoreCore.isUrgent = isTyping
    ;(this.subscribe as { [SUBSCRIPTION]?: unknown })[SUBSCRIPTION] = this
  }

  readonly subscribe = (notify: () => void): (() => void) => {
    this.#notify = notify
    return () => {
      this.#notify = undefined
      this.stop()
    }
  }

  get isView(): boolean {
    return !!this.rendered?.isView
  }

  commit(rendered: Current, shown: unknown): void {
    this.rendered = rendered
    this.#shown = shown
    this.catchUp()
  }

  /** Reads again and follows what was read. Says whether the component has something new to show. */
  #refresh(): boolean {
    if (!this.#notify) return false
    const { rendered } = this
    const shown = this.#shown
    try {
      this.#shown = rendered!.get()
    } catch {
      // The row may be gone. React unmounts it with its parent, or else meets the error when it renders.
      this.#shown = THREW
    }
    this.follow(rendered!.subscribedTo())
    return !Object.is(this.#shown, shown)
  }

  protected override react(): void {
    const changed = this.#refresh()
    if (hasDevtools) this.announce(changed)
    if (changed) this.#notify?.()
  }

  /** Takes in what has happened since the render: a write, or a read by a child or an event handler. */
  catchUp(): void {
    if (this.rendered && this.#refresh()) this.#notify?.()
  }
}
