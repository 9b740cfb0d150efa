import { shallowEqual } from '../core/container.ts'
import type { Source } from '../core/dependency.ts'
import type { Keys } from '../core/path.ts'
import { Selection, type Selector } from '../core/selection.ts'
import type { SelectOptions } from '../core/types.ts'
import type { Reading } from './hook-subscription.ts'

export type Select<Value> = Selector<Value> | string | Keys

/** What a component read with a selector or a path. */
export class SelectorReading<Value> extends Selection<Value> implements Reading<Value> {
  /** What `useComputed` names in place of its function. */
  private deps?: readonly unknown[]
  private rendered?: Selection<Value>

  /** The last render's reading if it still serves, or else one that keeps its value while the new one is equal. */
  static after<Value>(
    last: Reading | undefined,
    source: Source | undefined,
    select: Select<Value>,
    options?: SelectOptions<Value>,
    deps?: readonly unknown[],
  ): SelectorReading<Value> {
    const earlier = last instanceof SelectorReading ? (last as SelectorReading<Value>) : undefined
    if (earlier && earlier.source === source && shallowEqual(earlier.options, options)) {
      if (deps ? shallowEqual(earlier.deps, deps) : shallowEqual(earlier.select, select)) return earlier
    }
    const reading = new SelectorReading(source, select, options).succeed(earlier)
    reading.deps = deps
    return reading
  }

  readonly getSnapshot = this.get.bind(this)
  readonly getServerSnapshot = this.getRendered.bind(this)

  private getRendered(): Value {
    if (!this.rendered) {
      const rendered = new Selection(this.source, this.select, this.options, true)
      rendered.get()
      // An equal live value needs no second render.
      this.rendered = rendered
      this.succeed(rendered)
    }
    return this.rendered.value
  }
}
