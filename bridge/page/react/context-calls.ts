// The stacks of the calls that read a context. Which component made each is told outside the page, by the source.
import { spyOn, stopSpying } from './accessor.ts'
import { CallStack } from './call-stack.ts'
import { contextOf, descend, PROVIDER, type ContextRead, type Fiber } from './fiber.ts'

type Context = ContextRead['context']

/** Stacks for one context: in one render, and in all. */
const MOST_IN_RENDER = 300
const MOST_STACKS = 1500
/** Enough for React's frames, a few hooks and the component. */
const FRAMES = 16

interface OfContext {
  /** Each once. */
  readonly stacks: Set<string>
  /** The components that have read it while stacks were taken. */
  readonly readers: WeakSet<object>
  count: number
  /** The commit whose render last had stacks taken. */
  heardIn: number
}

interface Spied {
  /** The values that its providers had before. A read of one of these wakes nobody. */
  readonly old: Set<unknown>
  readonly taken: CallStack[]
  /** If not, it ends with the render. */
  lasts: boolean
}

const valueOf = ({ memoizedProps }: Fiber): unknown => (memoizedProps as { value: unknown }).value

export class ContextCalls {
  private readonly known = new WeakMap<Context, OfContext>()
  private readonly spied = new Map<Context, Spied>()
  private commits = 1

  constructor(private readonly isOwnRead: () => boolean) {}

  private of(context: Context): OfContext {
    let known = this.known.get(context)
    if (!known)
      this.known.set(context, (known = { stacks: new Set(), readers: new WeakSet(), count: 0, heardIn: 0 }))
    return known
  }

  /** `useContext` reads this field. */
  private expect(provider: Fiber, lasts: boolean): void {
    const context = contextOf(provider)
    let spied = this.spied.get(context)
    if (!spied) {
      if (this.of(context).count >= MOST_STACKS) return
      let value = context._currentValue
      const { old, taken } = (spied = { old: new Set([value]), taken: [] as CallStack[], lasts })
      const onGet = (): void => {
        if (!old.has(value) && taken.length < MOST_IN_RENDER && !this.isOwnRead())
          taken.push(new CallStack(FRAMES))
      }
      if (!spyOn(context, '_currentValue', value, { onGet, onSet: (next) => (value = next) })) return
      this.spied.set(context, spied)
    }
    // One that lasts would keep the app's value alive.
    if (!lasts) spied.old.add(valueOf(provider))
    spied.lasts ||= lasts
  }

  /** An update of this component may give the providers under it new values. */
  expectUnder(fiber: Fiber): void {
    descend(fiber, (inner) => void (inner.tag === PROVIDER && this.expect(inner, false)))
  }

  /** Inside a commit, for a component that a context has woken. If its call is missing, the next change adds it. */
  stacksOf(provider: Fiber, reader: Fiber): ReadonlySet<string> {
    const known = this.of(contextOf(provider))
    if (known.heardIn === this.commits) known.readers.add(reader.type as object)
    else if (!known.readers.has(reader.type as object)) this.expect(provider, true)
    return known.stacks
  }

  /** Called once for each commit. */
  endRender(): void {
    this.commits++
    for (const [context, { taken, lasts }] of this.spied) {
      if (lasts && !taken.length) continue
      this.spied.delete(context)
      stopSpying(context, '_currentValue')
      if (!taken.length) continue
      const known = this.of(context)
      for (const stack of taken) known.stacks.add(stack.text)
      known.count += taken.length
      known.heardIn = this.commits
    }
  }

  stop(): void {
    for (const context of this.spied.keys()) stopSpying(context, '_currentValue')
    this.spied.clear()
  }
}
