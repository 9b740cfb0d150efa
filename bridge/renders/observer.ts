import type { ProbeEvent, StorePart } from '../../library/probe/types.ts'
import { createLedger, type Ledger } from './blame.ts'
import { explain, type FoundCause, type Input } from './causes.ts'
import { appRoots, inPanel, onCommit } from './commits.ts'
import { fits, hasHooks, isComponent, ownTime, READ_CONTEXT, RENDERED, type Fiber } from './fiber.ts'
import { tracksReads } from './hooks.ts'
import { keyOf, nameOf, type ComponentName } from './names.ts'
import { judge, judgeMount, NEEDED, type Comparisons, type Verdict } from './waste.ts'

/** One render. It holds fibers and props, so a listener copies what it wants to keep. */
export interface SeenRender extends Verdict {
  /** Missing where React's commits cannot be read. */
  readonly fiber?: Fiber
  readonly name: ComponentName
  readonly key: string | null
  /** The render that dragged this one along, through its props or a context. */
  readonly above: SeenRender | undefined
  readonly causes: readonly FoundCause[]
  readonly inputs: readonly Input[]
  readonly time: number | undefined
  /** Part of a commit that a hot reload or time travel caused, which says nothing of how the app renders. */
  readonly byTools?: boolean
}

export interface ObserverOptions {
  stores(): StorePart[]
  /** Gets each commit's renders, parents first. With `guessed`, they are only the components that a store told to render. */
  onRenders(renders: SeenRender[], guessed: boolean): void
}

export interface Observer {
  /** Has to be given the probe's `change` and `woken` events. */
  hear(event: ProbeEvent): void
  stop(): void
}

const MOUNT: readonly FoundCause[] = [{ kind: 'mount' }]
/** How many removed siblings a mount is compared with. */
const TWINS = 20

/** Explains the renders of every commit on the page. */
export function observeRenders({ stores, onRenders }: ObserverOptions): Observer {
  const ledger = createLedger(stores)
  const lastCommit = new WeakMap<object, number>()
  let readable: boolean | undefined

  const stop = onCommit((root, finished) => {
    if (inPanel(root.containerInfo) || !(readable = fits(finished))) return
    const since = lastCommit.get(root) ?? 0
    lastCommit.set(root, ledger.now())
    const renders = rendersOf(finished, ledger, since)
    if (renders.some(isByTools))
      for (const render of renders) Object.assign(render, NEEDED, { byTools: true })
    if (renders.length) onRenders(renders, false)
  })

  return {
    stop,
    hear(event) {
      ledger.hear(event)
      if (event.type !== 'woken' || !event.notified || event.subscription.kind !== 'component') return
      if ((readable ||= appRoots().some((root) => fits(root.current)))) return
      const label = 'A component'
      const blames = ledger.take(event.subscription, false) ?? []
      const causes: FoundCause[] = blames.length ? blames : [{ kind: 'external' }]
      const name = { id: label, label, minified: false }
      onRenders([{ ...NEEDED, name, key: null, above: undefined, causes, inputs: [], time: undefined }], true)
    },
  }
}

/** Fast Refresh swaps a fiber's function, which nothing else does. */
const isByTools = ({ fiber, causes }: SeenRender): boolean =>
  (!!fiber?.alternate && fiber.type !== fiber.alternate.type) ||
  causes.some((cause) => cause.kind === 'store' && cause.changes.at(-1)?.origin === 'travel')

/** Looking into such a proxy would change when its component renders, so objects are left unread. */
const sealed = (value: unknown): unknown => (typeof value === 'object' && value ? Symbol('not read') : value)
const unread = (input: Input): Input => ({
  ...input,
  before: sealed(input.before),
  after: sealed(input.after),
})

/** Fibers are reused, so this has to run inside the commit. Flags are stale wherever a child is not new. */
function rendersOf(root: Fiber, ledger: Ledger, since: number): SeenRender[] {
  const renders: SeenRender[] = []
  const comparisons: Comparisons = new Map()
  /** The renders that the walk is inside of, outermost first. */
  const open: SeenRender[] = []
  /** The renders at or under a component that hands out another library's tracking proxies. */
  const tracking = new Set<SeenRender | undefined>()

  function renderAround(provider: Fiber): SeenRender | undefined {
    for (let above = provider.return; above; above = above.return) {
      const render = open.find(({ fiber }) => fiber === above)
      if (render) return render
    }
  }

  function see(fiber: Fiber, old: Fiber | null, parent: Fiber): SeenRender {
    let above = open.at(-1)
    let causes = MOUNT
    let inputs: readonly Input[] = []
    let verdict = NEEDED
    let trackedHere = false
    if (old) {
      const found = explain(fiber, old, ledger, since)
      trackedHere = tracking.has(above) || tracksReads(fiber)
      causes = found.causes
      inputs = trackedHere ? found.inputs.map(unread) : found.inputs
      verdict = judge(fiber, causes, inputs, comparisons)
      if (causes.some(({ kind }) => kind === 'store' || kind === 'state')) above = undefined
      else if (!causes.some(({ kind }) => kind === 'props' || kind === 'parent')) {
        above = found.provider && renderAround(found.provider)
      }
    } else if (parent.deletions) verdict = judgeMount(fiber, parent.deletions.slice(0, TWINS))
    const { avoidable, findings } = verdict
    const [name, key, time] = [nameOf(fiber), keyOf(fiber), ownTime(fiber)]
    const render = { fiber, name, key, above, causes, inputs, time, avoidable, findings }
    if (trackedHere) tracking.add(render)
    return render
  }

  function walk(parent: Fiber): void {
    for (let fiber = parent.child; fiber; fiber = fiber.sibling) {
      const old = fiber.alternate
      // A new list of hooks, or a read context, shows that it ran even if React then dropped the result.
      const ran =
        !old || fiber.flags & RENDERED
          ? isComponent(fiber)
          : (fiber.memoizedState !== old.memoizedState || (fiber.flags & READ_CONTEXT) > 0) && hasHooks(fiber)
      const render = ran && see(fiber, old, parent)
      if (render) renders.push(render)
      if (fiber.child === (old && old.child)) continue
      if (render) open.push(render)
      walk(fiber)
      if (render) open.pop()
    }
  }

  if (root.child !== root.alternate?.child) walk(root)
  return renders
}
