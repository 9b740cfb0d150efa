import type { Dependency } from '../core/dependency.ts'
import { Observer } from '../core/observer.ts'
import { StoreCore } from '../core/store-core.ts'

/** What a hook read in one render. */
export interface Reading<Value = unknown> {
  readonly isView?: boolean
  get(): Value
  /** What the last `get` depends on. */
  dependencies(): readonly Dependency[]
}

const SUBSCRIPTION = Symbol.for('storelens.subscription')
const THREW = Symbol()

/** React puts a controlled input's old text back, and so moves the caret, unless it hears of the new one during the event. */
const isTyping = (): boolean => /^(input|change)$/.test(globalThis.window?.event?.type ?? '')

/** The one subscription of a hook, which moves to the reading of each render that commits. */
export class HookSubscription<Current extends Reading = Reading> extends Observer {
  reading?: Current
  private shown: unknown
  private notify?: () => void

  constructor() {
    super('component', '')
    StoreCore.isUrgent = isTyping
    ;(this.subscribe as { [SUBSCRIPTION]?: unknown })[SUBSCRIPTION] = this
  }

  readonly subscribe = (notify: () => void): (() => void) => {
    this.notify = notify
    return () => {
      this.notify = undefined
      this.stop()
    }
  }

  get isView(): boolean {
    return !!this.reading?.isView
  }

  commit(reading: Current, shown: unknown): void {
    this.reading = reading
    this.shown = shown
    this.catchUp()
  }

  /** Reads again and follows what was read. Says whether the component has something new to show. */
  private refresh(): boolean {
    if (!this.notify) return false
    const { reading, shown } = this
    try {
      this.shown = reading!.get()
    } catch {
      // The row may be gone. React unmounts it with its parent, or else meets the error when it renders.
      this.shown = THREW
    }
    this.follow(reading!.dependencies())
    return !Object.is(this.shown, shown)
  }

  protected override react(): void {
    const changed = this.refresh()
    this.announce(changed)
    if (changed) this.notify?.()
  }

  /** Takes in what has happened since the render: a write, or a read by a child or an event handler. */
  catchUp(): void {
    if (this.reading && this.refresh()) this.notify?.()
  }
}
