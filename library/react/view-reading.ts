import { childOf, type Container } from '../core/container.ts'
import { anyChanged, type Dependency, type Source } from '../core/dependency.ts'
import { Reader } from '../core/reader.ts'
import { Recording } from '../core/recording.ts'
import type { HookSubscription, Reading } from './hook-subscription.ts'

const HYDRATING = -1

/** The top of the view. An event handler that reads it after the render gets the present value, not the rendered one. */
class TopReader extends Reader {
  live?: Source

  protected override child(key: unknown): unknown {
    const state = this.live ? (this.live.current() as Container) : this.data
    return this.recording.expose(childOf(state, key))
  }
}

/** What a component read from `useStore(store)`. Its value is a count that goes up when any of that changes. */
export class ViewReading extends Recording implements Reading<number> {
  /**
   * Reads below the top are kept for as long as their object is in use. A memoised child that was handed the
   * object does not read it again, and still has to follow it.
   */
  private readonly lasting: Recording
  readonly isView = true
  private readonly count: number
  private top?: TopReader
  private found?: Dependency[]
  private foundAt = -1
  private stale = false
  private readonly reads: { count: number }

  constructor(
    private readonly source: Source,
    hook: HookSubscription,
  ) {
    super('read')
    const last = hook.reading instanceof ViewReading ? hook.reading : undefined
    const lasting = (this.lasting = last?.lasting ?? new Recording('read', new WeakMap()))
    this.reads = last?.reads ?? { count: 0 }
    this.count = last?.get() ?? 0
    this.onRead = lasting.onRead ??= onReadFor(hook, this.reads)
    this.readers = {
      get: (data) => (data === this.top?.data ? this.top : lasting.readers!.get(data)),
      set: (data, reader) => lasting.readers!.set(data, reader),
    }
  }

  override readerOf(data: Container): Reader {
    return data === this.top?.data ? this.top : this.lasting.readerOf(data)
  }

  /** While the store has not changed, a render gets the same view again, so it can be an effect's dependency. */
  static after(hook: HookSubscription, source: Source): ViewReading {
    const last = hook.reading
    const serves =
      last instanceof ViewReading && last.source === source && source.current() === last.top?.data
    return serves && last.get() === last.count ? last : new ViewReading(source, hook)
  }

  readonly getSnapshot = this.get.bind(this)
  readonly getServerSnapshot = (): number => HYDRATING

  view(snapshot: number): object {
    if (this.top?.live) return this.top.proxy
    this.server = snapshot === HYDRATING
    this.top = new TopReader(this.valueOf(this.source) as Container, this)
    this.top.computed = this.source.computed
    return this.top.proxy
  }

  get(): number {
    this.stale ||= anyChanged(this.dependencies())
    return this.count + Number(this.stale)
  }

  override dependencies(): Dependency[] {
    if (this.foundAt !== this.reads.count) this.found = super.dependencies()
    this.foundAt = this.reads.count
    return this.found!
  }

  goLive(): void {
    this.top!.live = this.source
    this.server = false
  }
}

/** Made out here, so that it holds no render's reading. */
function onReadFor(hook: HookSubscription, reads: { count: number }): () => void {
  let waiting = false
  return () => {
    reads.count++
    if (waiting) return
    waiting = true
    queueMicrotask(() => {
      waiting = false
      hook.catchUp()
    })
  }
}
