import { Observer } from './observer.ts'
import { attempt, reportError } from './report-error.ts'
import type { Selection } from './selection.ts'
import { untracked } from './tracking.ts'

/** Calls a listener whenever a selection's value changes. */
export class Watcher<Value> extends Observer {
  protected selection!: Selection<Value>
  private listener!: (value: Value, previous: Value) => void

  constructor() {
    super('watch', '')
  }

  /** Starts, or moves to another selection without telling the listener. */
  watch(selection: Selection<Value>, listener: (value: Value, previous: Value) => void): void {
    selection.get()
    this.selection = selection
    this.listener = listener
    this.label = listener.name
    this.follow(selection.dependencies())
  }

  tellNow(): void {
    const { listener, selection } = this
    untracked(() => attempt(() => listener(selection.value, selection.value)))
  }

  protected fail(error: unknown): void {
    reportError(error)
  }

  protected override react(): void {
    const { listener, selection } = this
    const previous = selection.value
    try {
      selection.get()
    } catch (error) {
      return this.fail(error)
    } finally {
      this.follow(selection.dependencies())
    }
    const changed = !Object.is(selection.value, previous)
    this.announce(changed)
    if (changed) listener(selection.value, previous)
  }
}
