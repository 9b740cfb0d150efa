import type { Ledger } from './blame.ts'
import { explain, type Input } from './causes.ts'
import { hasHooks, isComponent, READ_CONTEXT, RENDERED, type Fiber } from '../react/fiber.ts'
import { tracksReads, usesStorelens } from '../react/hooks.ts'
import { nameOf } from '../react/names.ts'
import { SeenRender } from './seen-render.ts'
import { judge, judgeMount, type Comparisons } from './waste.ts'

/** How many removed siblings a mount is compared with. */
const TWINS = 20

/** Looking into such a proxy would change when its component renders, so objects are left unread. */
const sealed = (value: unknown): unknown => (typeof value === 'object' && value ? Symbol('not read') : value)
const unread = (input: Input): Input => ({
  ...input,
  before: sealed(input.before),
  after: sealed(input.after),
})

/** The first of these siblings that ran, or that has new children. Most of a commit's walk is this loop. */
function nextWorked(fiber: Fiber | null): Fiber | null {
  for (; fiber; fiber = fiber.sibling) {
    const old = fiber.alternate
    if (!old || fiber.flags & (RENDERED | READ_CONTEXT)) break
    // `!==` would load the hook from memory, to rule out NaN. React has not touched it, so that is most of the cost.
    if (fiber.child !== old.child || !Object.is(fiber.memoizedState, old.memoizedState)) break
  }
  return fiber
}

/** A new list of hooks, or a read context, shows that it ran even if React then dropped the result. */
const ran = (fiber: Fiber, old: Fiber | null): boolean =>
  !old || fiber.flags & RENDERED
    ? isComponent(fiber)
    : (fiber.memoizedState !== old.memoizedState || (fiber.flags & READ_CONTEXT) > 0) && hasHooks(fiber)

/** Finds and explains the renders of one commit. Fibers are reused, so it has to run inside that commit. */
export class CommitWalk {
  /** Parents first. */
  readonly renders: SeenRender[] = []
  private readonly comparisons: Comparisons = new Map()
  /** The renders that the walk is inside of, outermost first. */
  private readonly open: SeenRender[] = []
  /** Whether Storelens stores may be shown. */
  private opened: boolean | undefined

  constructor(
    root: Fiber,
    private readonly ledger: Ledger,
    /** The ledger's time at the root's last commit. */
    private readonly since: number,
  ) {
    if (root.child !== root.alternate?.child) this.walk(root)
  }

  /** Flags are stale wherever a child is not new. */
  private walk(parent: Fiber): void {
    for (let fiber = nextWorked(parent.child); fiber; fiber = nextWorked(fiber.sibling)) {
      const old = fiber.alternate
      const render = ran(fiber, old) && this.see(fiber, old, parent)
      if (render) this.renders.push(render)
      if (fiber.child === (old && old.child)) continue
      if (render) this.open.push(render)
      this.walk(fiber)
      if (render) this.open.pop()
    }
  }

  private see(fiber: Fiber, old: Fiber | null, parent: Fiber): SeenRender {
    const render = new SeenRender(nameOf(fiber), fiber)
    render.above = this.open.at(-1)
    if (!old) {
      if (parent.deletions) render.verdict = judgeMount(fiber, parent.deletions.slice(0, TWINS))
      return render
    }
    const { causes, inputs, provider } = explain(fiber, old, this.ledger, this.since)
    render.tracked = render.above?.tracked || tracksReads(fiber)
    render.closed =
      this.open.at(-1)?.closed || (!(this.opened ??= this.ledger.hasOwnStores()) && usesStorelens(fiber))
    render.causes = causes
    render.inputs = render.tracked ? inputs.map(unread) : inputs
    render.verdict = judge(fiber, causes, render.inputs, this.comparisons)
    if (causes.some(({ kind }) => kind === 'store' || kind === 'state')) render.above = undefined
    else if (!causes.some(({ kind }) => kind === 'props' || kind === 'parent')) {
      render.above = provider && this.renderAround(provider)
    }
    return render
  }

  private renderAround(provider: Fiber): SeenRender | undefined {
    for (let above = provider.return; above; above = above.return) {
      const render = this.open.find(({ fiber }) => fiber === above)
      if (render) return render
    }
  }
}
