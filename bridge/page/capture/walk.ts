import {
  ACTIVITY,
  hasHooks,
  isComponent,
  isDehydrated,
  READ_CONTEXT,
  RENDERED,
  SUSPENSE,
  type Fiber,
} from '../react/fiber.ts'
import { tracksReads, usesStorelens } from '../react/hooks.ts'
import { componentAbove, nameOf } from '../react/names.ts'
import { explain } from './causes.ts'
import { withNames, type CommitFacts, type Explanation, type Input } from './explanation.ts'
import type { HiddenInputs } from './hidden-inputs.ts'
import type { WasteChecks } from './waste-checks.ts'
import type { indexRemoved, Remount } from './remounts.ts'
import { SeenRender } from './seen-render.ts'
import { NEEDED, type Verdict } from './verdict.ts'
import type { WasteFinder } from './waste.ts'

// What holds for all that is under a fiber.
/** The render around it looks wasted, unless its output differs. */
const CHECKED = 1
const CLOSED = 2
const TRACKED = 4
const HYDRATING = 8
/** A Suspense boundary shows its content again. */
const RESUMED = 16

/** New rows under one parent, from which on it is asked how many of them are in sight. */
const LONG_LIST = 200

const RESUMING = withNames({ kind: 'self' }, ['resumed'])

const sealed = (value: unknown, functionsToo: boolean): unknown =>
  (typeof value === 'object' && value) || (functionsToo && typeof value === 'function')
    ? Symbol('not read')
    : value
const unread = (inputs: readonly Input[], functionsToo: boolean): Input[] =>
  inputs.map((input) => ({
    ...input,
    before: sealed(input.before, functionsToo),
    after: sealed(input.after, functionsToo),
  }))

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

/** After a retry, or under an `Activity`, new props can come from a render of an earlier commit. */
const liesIn = (fiber: Fiber, { fiber: outer }: SeenRender): boolean =>
  componentAbove(fiber) === outer && (outer.flags & RENDERED) > 0

/** The extension's finder comes from another script, which has a `NEEDED` of its own, so identity tells nothing. */
const looksWasted = ({ verdict }: SeenRender): boolean => verdict.findings.length > 0

/** Finds and explains the renders of one commit. Fibers are reused, so it has to run inside that commit. */
export class CommitWalk {
  /** Parents first. */
  readonly renders: SeenRender[] = []
  private readonly finder: WasteFinder | undefined
  /** The renders that looked wasted and whose output differed, each with whether that says anything of its component. */
  private readonly differing = new Map<SeenRender, boolean>()
  /** A hot reload or time travel caused this commit. */
  private byTools = false
  /** Whether Storelens stores may be shown. */
  private readonly opened: boolean
  /** For the outermost components of an element that has only taken the place of the same thing. */
  private remount: Remount | undefined

  constructor(
    root: Fiber,
    private readonly commitFacts: CommitFacts,
    /** With none, renders get no verdicts. */
    private readonly wasteChecks: WasteChecks | undefined,
    hidden: HiddenInputs | undefined,
  ) {
    this.finder = wasteChecks && new wasteChecks.WasteFinder()
    const old = root.alternate
    this.opened = commitFacts.storeWakes.hasOwnStores()
    if (root.child !== old?.child) this.walk(root, undefined, old && isDehydrated(old) ? HYDRATING : 0)
    // Children come after their parents, so this way round each render is final before it is added to the one around it.
    for (let at = wasteChecks ? this.renders.length - 1 : -1; at >= 0; at--) {
      const render = this.renders[at]!
      render.changed ||= render.drew
      if (render.changed && render.around) render.around.changed = true
    }
    if (this.byTools) {
      for (const render of this.renders) Object.assign(render, { verdict: NEEDED, byTools: true })
    } else hidden?.review(this.renders, this.differing)
  }

  /** Flags are stale wherever a child is not new. `around` is the nearest render at or above `parent`. */
  private walk(parent: Fiber, around: SeenRender | undefined, outer: number): void {
    const { wasteChecks } = this
    const comparisons = this.finder?.comparisons
    if (comparisons) comparisons.objectsUnread = (outer & TRACKED) > 0
    if (outer & CHECKED && wasteChecks!.childrenDiffer(parent, comparisons!)) {
      this.differing.set(around!, true)
      outer &= ~CHECKED
    }
    if (wasteChecks && around && !around.drew && wasteChecks.changedPage(parent, !(outer & TRACKED)))
      around.drew = true
    let newRows = 0
    let removed: ReturnType<typeof indexRemoved> | undefined

    for (let fiber = nextWorked(parent.child); fiber; fiber = nextWorked(fiber.sibling)) {
      const old = fiber.alternate
      if (!old && fiber.key !== null && ++newRows === LONG_LIST && around) (around.lists ??= []).push(parent)
      let scope = outer
      if (fiber.memoizedState && hasHooks(fiber)) scope |= this.scopeOfHooks(fiber, scope)
      else if (fiber.tag === SUSPENSE && old) scope = this.scopeOfBoundary(fiber, old, around, scope)
      else if (fiber.tag === ACTIVITY && old && isDehydrated(old)) scope |= HYDRATING
      if (comparisons) comparisons.objectsUnread = (scope & TRACKED) > 0

      const replaces = !old && wasteChecks && parent.deletions
      if (replaces)
        this.remount = wasteChecks.findRemount(
          fiber,
          (removed ??= wasteChecks.indexRemoved(replaces)),
          around,
          comparisons!,
        )
      const render = ran(fiber, old) ? this.see(fiber, old, around, scope) : undefined
      if (fiber.child !== (old && old.child)) {
        const checked = render
          ? old && looksWasted(render) && fiber.flags & RENDERED
          : scope & CHECKED && old && old.memoizedProps !== fiber.memoizedProps
        const { remount } = this
        if (render) this.remount = undefined
        this.walk(fiber, render ?? around, checked ? scope | CHECKED : scope & ~CHECKED)
        this.remount = remount
      }
      if (replaces) this.remount = undefined
    }
  }

  private scopeOfHooks(fiber: Fiber, scope: number): number {
    const closes = !this.opened && !(scope & CLOSED) && usesStorelens(fiber)
    const tracks = this.commitFacts.looks && !(scope & TRACKED) && tracksReads(fiber)
    return (closes ? CLOSED : 0) | (tracks ? TRACKED : 0)
  }

  /** A boundary has a state while it shows its fallback, or the server's HTML. */
  private scopeOfBoundary(fiber: Fiber, old: Fiber, around: SeenRender | undefined, scope: number): number {
    if (!fiber.memoizedState && !old.memoizedState) return scope
    // What suspended cannot be known, and the render around may be what asked for it.
    if (scope & CHECKED && old.memoizedProps !== fiber.memoizedProps) this.differing.set(around!, false)
    return (scope & ~CHECKED) | (isDehydrated(old) ? HYDRATING : fiber.memoizedState ? 0 : RESUMED)
  }

  private see(fiber: Fiber, old: Fiber | null, around: SeenRender | undefined, scope: number): SeenRender {
    const render = new SeenRender(nameOf(fiber), fiber, around)
    this.renders.push(render)
    render.closed = (scope & CLOSED) > 0
    render.tracked = (scope & TRACKED) > 0
    if (!old) {
      if (scope & HYDRATING) this.commitFacts.hydrated.add(fiber)
      if (!this.remount) return render
      render.replaced = this.remount.element
      render.verdict = this.remount.verdict
      render.retyped = !!this.remount.retyped
      return render
    }
    const found = explain(fiber, old, this.commitFacts)
    const { causes, inputs, provider } = found
    const { looks } = this.commitFacts
    if (fiber.memoizedProps !== old.memoizedProps && around && liesIn(fiber, around)) render.parent = around
    render.causes = causes
    render.inputs = render.tracked || !looks ? unread(inputs, !looks) : inputs
    render.unjudged = !this.finder
    if (scope & RESUMED) {
      if (!render.parent && /^(parent|self)$/.test(causes[0]!.kind)) causes[0] = RESUMING
    } else if (this.finder) render.verdict = this.verdictOn(render, old, found)

    let asked = false
    let dragged = false
    let follows = true
    // Fast Refresh swaps a fiber's function, which nothing else does.
    this.byTools ||= fiber.type !== old.type
    for (const cause of causes) {
      const { kind } = cause
      this.byTools ||= kind === 'store' && cause.changes.at(-1)?.change.origin === 'travel'
      asked ||= kind === 'store' || kind === 'state'
      if (kind === 'props' || kind === 'parent') dragged = true
      else follows = false
    }
    if (asked) render.above = undefined
    else if (!dragged) render.above = provider && render.renderAround(provider)
    if (scope & CHECKED && render.parent && !looksWasted(render)) {
      if (this.finder!.propsDiffer(inputs)) this.differing.set(around!, true)
      else if (follows && !this.differing.has(around!)) this.differing.set(around!, false)
    }
    return render
  }

  private verdictOn(render: SeenRender, old: Fiber, found: Explanation): Verdict {
    try {
      render.effects = this.wasteChecks!.compareEffects(render.fiber!, old, this.finder!.comparisons)
      return this.finder!.judge(render.fiber!, old, found, render.effects)
    } catch {
      // A Proxy may throw at any look.
      return NEEDED
    }
  }
}
