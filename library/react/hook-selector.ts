import {
  TrackedSelector,
  shallowEqual,
  type Keys,
  type SelectOptions,
  type Selector,
  type Source,
} from '../core/internal.ts'
import type { RenderReads } from './hook-subscription.ts'

export type Select<Value> = Selector<Value> | string | Keys

/** What a component read with a selector or a path. */
export class HookSelector<Value> extends TrackedSelector<Value> implements RenderReads<Value> {
  /** What `useComputed` names in place of its function. */
  #deps?: readonly unknown[]
  #onServer?: TrackedSelector<Value>

  /** The last render's selector if it still serves, or else one that keeps its value while the new one is equal. */
  static after<Value>(
    last: RenderReads | undefined,
    source: Source | undefined,
    select: Select<Value>,
    options?: SelectOptions<Value>,
    deps?: readonly unknown[],
  ): HookSelector<Value> {
    const earlier = last instanceof HookSelector ? (last as HookSelector<Value>) : undefined
    if (earlier && earlier.source === source && shallowEqual(earlier.options, options)) {
      if (deps ? shallowEqual(earlier.#deps, deps) : shallowEqual(earlier.select, select)) return earlier
    }
    const selector = new HookSelector(source, select, options).keepValueOf(earlier)
    selector.#deps = deps
    return selector
  }

  readonly getSnapshot = this.get.bind(this)
  readonly getServerSnapshot = this.#getRendered.bind(this)

  #getRendered(): Value {
    if (!this.#onServer) {
      const rendered = new TrackedSelector(this.source, this.select, this.options, true)
      rendered.get()
      // An equal live value needs no second render.
      this.#onServer = rendered
      this.keepValueOf(rendered)
    }
    return this.#onServer.value
  }
}
