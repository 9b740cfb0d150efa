import { CLASS, firstHook, type Fiber } from '../react/fiber.ts'
import { memoOf } from '../react/hooks.ts'
import { componentAbove } from '../react/names.ts'
import { isObject, unwrap } from '../values/read.ts'
import { contentsOf, type Contents } from './contents.ts'
import type { Input } from './explanation.ts'
import { likeness } from '../values/likeness.ts'
import type { SeenRender } from './seen-render.ts'

/** Where a new but equal value came from. The protocol's `origin` says what each field means. */
export interface Origin {
  readonly name: string
  kind: 'made' | 'inside' | 'dependency' | 'changed' | 'state' | 'store'
  maker: SeenRender | undefined
  receiver: SeenRender | undefined
  provider: Fiber | undefined
  given: string
  holds?: string
  hookIndex?: number
}

type Change = Pick<Input, 'before' | 'after'>
type Opened = { before: unknown; contents: Contents }

/** Objects that are looked at, for one value and for one commit. */
const MOST_OBJECTS = 25_000
const MOST_IN_COMMIT = 100_000
const MOST_STEPS = 200
/** Parts of a value that are looked for among its maker's inputs. */
const MOST_PARTS = 50

function keepsInHook(component: Fiber, value: unknown): boolean {
  for (const fiber of [component, component.alternate]) {
    for (let hook = fiber && firstHook(fiber); hook; hook = hook.next) {
      if (hook.memoizedState === value || memoOf(hook)?.[0] === value) return true
    }
  }
  return false
}

/** Follows values of one commit up the tree, through the props, contexts and memos that passed them on. */
export class Origins {
  private readonly contents = [new Map<object, Opened>(), new Map<object, Opened>()] as const
  private budget = MOST_IN_COMMIT
  private readonly memos = new Map<SeenRender, Map<unknown, [unknown[], unknown[], number]>>()

  /** How an input's new value holds another, in a place where its last value did not. */
  private holding({ before, after }: Change, value: unknown, withData: boolean) {
    if (!isObject(after)) return
    const cache = this.contents[withData ? 1 : 0]
    let opened = cache.get(after)
    if (!opened || opened.before !== before) {
      const most = Math.min(MOST_OBJECTS, this.budget)
      const contents = contentsOf(unwrap(after) as object, unwrap(before), withData, most)
      this.budget -= contents.size
      cache.set(after, (opened = { before, contents }))
    }
    return opened.contents.get(value)
  }

  /** Whether a value came with an input, and was not in the input's last value. */
  private brings(input: Input, value: unknown): boolean {
    const { before, after } = input
    if (after === value) return true
    return !!this.holding(input, value, true) && !this.holding({ before: after, after: before }, value, true)
  }

  /** The input that a value is partly made of. While that is new each time, a memo of the value would be too. */
  private inputInside(value: unknown, { inputs }: SeenRender): Input | undefined {
    const candidates = inputs.filter(({ after }) => Object(after) === after)
    if (!candidates.length || !isObject(value)) return
    let looked = 0
    for (const part of contentsOf(value, undefined, true, MOST_PARTS).keys()) {
      const input = candidates.find((one) => this.brings(one, part))
      if (input || ++looked === MOST_PARTS) return input
    }
  }

  /** The render that wrote an element, which those between may have passed on as `children`. */
  writerOf(element: Fiber, nearest: SeenRender | undefined): SeenRender | undefined {
    const passesOn = (input: Input) =>
      input.kind === 'props' && this.holding(input, element.memoizedProps, false)
    let writer = nearest
    while (writer?.parent && writer.inputs.some(passesOn)) writer = writer.parent
    return writer
  }

  /**
   * The prop that an effect of `copier` has put into a state or a store, as libraries do with their options. The commit
   * that made it is over, so it is followed up through the fibers.
   */
  copiedProp(input: Input, copier: Fiber): { name: string; receiver: Fiber; maker: Fiber } | undefined {
    const isCopied = (value: unknown): boolean => isObject(value) && this.brings(input, value)
    const propsOf = (fiber: Fiber) => Object.entries(fiber.memoizedProps as object) as [string, unknown][]
    const copied = propsOf(copier).find(([, prop]) => isCopied(prop))
    if (!copied) return
    const [, value] = copied
    let [name] = copied
    let receiver = copier
    for (let above = componentAbove(copier); above; above = componentAbove(above)) {
      // A fiber's parent may be either of its two versions.
      const props = [...propsOf(above), ...(above.alternate ? propsOf(above.alternate) : [])]
      const given = props.find(([, prop]) => prop === value)
      if (given) [name, receiver] = [given[0], above]
      else if (!props.some(([, after]) => this.holding({ before: undefined, after }, value, false)))
        return keepsInHook(above, value) ? undefined : { name, receiver, maker: above }
    }
  }

  /** The old and the new dependencies, and the position, of each memo that a render has computed again, by its value. */
  private memosOf(render: SeenRender): Map<unknown, [unknown[], unknown[], number]> {
    let memos = this.memos.get(render)
    if (memos) return memos
    this.memos.set(render, (memos = new Map()))
    const { fiber } = render
    let was = fiber!.alternate && firstHook(fiber!.alternate)
    for (let now = firstHook(fiber!), index = 0; now && was; now = now.next, was = was.next, index++) {
      const [before, after] = [memoOf(was), memoOf(now)]
      if (before?.[1] && after?.[1] && before !== after && !memos.has(after[0]))
        memos.set(after[0], [before[1], after[1], index])
    }
    return memos
  }

  /** `input` is a prop or a context of `render`. */
  originOf(render: SeenRender, input: Input): Origin {
    const { name } = input
    const origin: Origin = {
      name,
      kind: 'made',
      maker: render,
      receiver: undefined,
      provider: undefined,
      given: name,
    }
    let value = unwrap(input.after)
    let through: Input | undefined = input
    let how: 'carried' | 'data' | undefined

    for (let steps = 0; steps < MOST_STEPS; steps++) {
      const holder: SeenRender = origin.maker!
      if (through) {
        const { kind, provider }: Input = through
        if (kind !== 'props' && kind !== 'context') {
          // Each `setState` gives a class a new state object, which no code can keep.
          if (holder.fiber!.tag === CLASS && !how) origin.kind = 'changed'
          else origin.kind = kind === 'store' || kind === 'external' ? 'store' : 'state'
          break
        }
        if (how !== 'carried')
          Object.assign(origin, { receiver: provider ? undefined : holder, provider, given: through.name })
        if (how === 'data' && origin.kind === 'made') origin.kind = 'inside'
        origin.hookIndex = undefined
        origin.maker = provider ? holder.renderAround(provider) : holder.parent
      }
      const { maker }: Origin = origin
      if (!maker || maker.tracked) break
      how = undefined
      through =
        maker.inputs.find(({ after }) => unwrap(after) === value) ??
        maker.inputs.find((other) => (how = this.holding(other, value, true)))
      if (through) continue

      const [before, after, hookIndex] = this.memosOf(maker).get(value) ?? []
      const moved = after?.flatMap((dep, at) => (Object.is(dep, before![at]) ? [] : at))
      if (!moved?.length) {
        origin.holds = this.inputInside(value, maker)?.name
        break
      }
      origin.hookIndex = hookIndex
      origin.kind = moved.every((at) => likeness(before![at], after![at])) ? 'dependency' : 'changed'
      if (origin.kind === 'changed') break
      value = unwrap(after![moved[0]!])
    }
    return origin
  }
}
