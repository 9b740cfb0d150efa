import type { FoundCause, Input } from './explanation.ts'
import { ownTime, type Fiber } from '../react/fiber.ts'
import type { HookCalls } from '../react/hook-calls.ts'
import { keyOf, type ComponentName } from '../react/names.ts'
import type { TracedUpdate } from '../react/root-updates.ts'
import type { Trigger } from '../react/triggers.ts'
import type { FiredEffects } from './output.ts'
import { NEEDED, type FoundFault } from './verdict.ts'

const MOUNT: readonly FoundCause[] = [{ kind: 'mount' }]
const NO_INPUTS: readonly Input[] = []

/**
 * One render. It holds fibers, props and states, so a listener copies what it wants to keep.
 *
 * It is a class because, after one large commit, V8 would make an object literal in the old heap from then on, where
 * each one keeps its states alive until the next full collection.
 */
export class SeenRender {
  /** The render that dragged this one along, through its props or a context. */
  above: SeenRender | undefined
  /** The render that gave it new props, whether or not it had an update of its own as well. */
  parent: SeenRender | undefined
  causes = MOUNT
  inputs = NO_INPUTS
  verdict = NEEDED
  /** What its verdict would have been, but that its output, or that of another instance, differed. */
  refuted: readonly FoundFault[] | undefined
  /** It has drawn something else from the same inputs. */
  impure = false
  /** Nobody had asked yet, so its values were not looked at. */
  unjudged = false
  /** Of a mount: the element, its own or one around it, that only took the place of the same thing. */
  replaced: Fiber | undefined
  /** It replaced the same code, under a type that had not been seen. */
  retyped = false
  /** Its own elements changed on the page. */
  drew = false
  /** So did any under it. It stays unknown while nobody has asked. */
  changed: boolean | undefined
  effects: FiredEffects | undefined
  /** The fibers under it that have got hundreds of new rows. */
  lists: Fiber[] | undefined
  /** While updates are traced: where its hooks are called. */
  calls: HookCalls | undefined
  /** Part of a commit that a hot reload or time travel caused, which says nothing of how the app renders. */
  byTools = false
  /** At or under a component that hands out another library's tracking proxies. */
  tracked = false
  /** At or under a component that uses a Storelens store which has not opted in, so its values may be that store's. */
  closed = false
  /** While updates are traced: the update behind each cause, and what set the render off. */
  updates: readonly (TracedUpdate | undefined)[] | undefined
  trigger: Trigger | undefined
  /** Its place among the renders that the log lists for its commit. */
  position: number | undefined

  // Read now, because React reuses the fiber.
  readonly key: string | null
  readonly time: number | undefined
  readonly props: unknown

  constructor(
    readonly name: ComponentName,
    /** Missing where React's commits cannot be read. */
    readonly fiber?: Fiber,
    /** The nearest render above it in this commit. */
    readonly around?: SeenRender,
  ) {
    this.above = around
    this.key = fiber ? keyOf(fiber) : null
    this.time = fiber && ownTime(fiber)
    this.props = fiber?.memoizedProps
  }

  /** The nearest render above a fiber that is itself above this one. */
  renderAround(fiber: Fiber): SeenRender | undefined {
    let render = this.around
    for (let above = this.fiber!.return; render && above && above !== fiber; above = above.return) {
      if (above === render.fiber) render = render.around
    }
    return render
  }
}
