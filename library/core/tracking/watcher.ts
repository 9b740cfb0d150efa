import { hasDevtools } from '../../probe/probe.ts'
import { untracked } from './active-tracker.ts'
import { logError, runLogged } from './log-error.ts'
import type { TrackedSelector } from './selector.ts'
import { Subscriber } from './subscriber.ts'

/** Calls a listener whenever a selector's value changes. */
export class Watcher<Value> extends Subscriber {
  protected selector!: TrackedSelector<Value>
  #listener!: (value: Value, previous: Value) => void

  constructor() {
    super('watch', '')
  }

  /** Starts, or moves to another selector without telling the listener. */
  watch(selector: TrackedSelector<Value>, listener: (value: Value, previous: Value) => void): void {
    selector.get()
    this.selector = selector
    this.#listener = listener
    if (hasDevtools) this.label = listener.name
    this.follow(selector.subscribedTo())
  }

  tellNow(): void {
    const { selector } = this
    const listener = this.#listener
    untracked(() => runLogged(() => listener(selector.value, selector.value)))
  }

  protected fail(error: unknown): void {
    logError(error)
  }

  protected override react(): void {
    const { selector } = this
    const listener = this.#listener
    const previous = selector.value
    try {
      selector.get()
    } catch (error) {
      return this.fail(error)
    } finally {
      this.follow(selector.subscribedTo())
    }
    const changed = !Object.is(selector.value, previous)
    if (hasDevtools) this.announce(changed)
    if (changed) listener(selector.value, previous)
  }
}
