import type { ProbeEvent, StorePart } from '../../../library/probe/types.ts'
import { createStoreWakes } from './store-wakes.ts'
import { appRoots, inPanel, onCommit } from '../react/commits.ts'
import { fits, type Fiber } from '../react/fiber.ts'
import type { HiddenInputs } from './hidden-inputs.ts'
import type { WasteChecks } from './waste-checks.ts'
import type { HookCalls } from '../react/hook-calls.ts'
import { SeenRender } from './seen-render.ts'
import { traceUpdateLines } from './update-lines.ts'
import { CommitWalk } from './walk.ts'

export interface ObserverOptions {
  stores(): StorePart[]
  /** Read at each commit. Without it, renders get causes but no verdicts. */
  readonly wasteChecks?: WasteChecks
  /** Gets each commit's renders, parents first. With `guessed`, they are only the components that a store told to render. */
  onRenders(renders: SeenRender[], guessed: boolean): void
}

export interface Observer {
  /** Has to be given the probe's events of the types in `HEARD`. */
  hear(event: ProbeEvent): void
  /** Starts or stops finding the event and the line behind each update, which costs a stack for each. */
  trace(on: boolean): void
  /** While this is off, renders get causes but no verdicts, and no object of the app's is touched. It starts on. */
  lookInside(on: boolean): void
  stop(): void
}

export const HEARD = ['call', 'return', 'change', 'woken'] as const

/** Explains the renders of every commit on the page. */
export function observeRenders(options: ObserverOptions): Observer {
  const { stores, onRenders } = options
  const storeWakes = createStoreWakes(
    stores,
    () => looks,
    (event) => options.wasteChecks?.keepChange(event) ?? event,
  )
  /** The count of store changes at each of the app's roots' last commit. */
  const lastCommit = new WeakMap<object, number>()
  let hidden: HiddenInputs | undefined
  const hydrated = new WeakSet<Fiber>()
  let looks = true
  let readable: boolean | undefined

  let lines: ReturnType<typeof traceUpdateLines> | undefined
  let calls: HookCalls | undefined

  function trace(on: boolean): void {
    if (!on) lines?.stop()
    lines = on && typeof document !== 'undefined' ? (lines ?? traceUpdateLines()) : undefined
    takeAgentsParts()
  }

  /** The extension's page script gets the code for these only with the agent. */
  function takeAgentsParts(): void {
    lines?.useMatcher(options.wasteChecks?.updateMatcher)
    if (!lines) calls?.leave()
    calls = lines && (calls ?? options.wasteChecks?.HookCalls.join())
  }

  const stop = onCommit((root, finished) => {
    const since = lastCommit.get(root)
    if (since === undefined && (inPanel(root.containerInfo) || !(readable = fits(finished)))) return
    lastCommit.set(root, storeWakes.now())
    const wasteChecks = looks ? options.wasteChecks : undefined
    hidden ??= wasteChecks && new wasteChecks.HiddenInputs()
    const commitFacts = { storeWakes, since: since ?? 0, looks, hydrated }
    const explain = (): void => {
      const { renders } = new CommitWalk(finished, commitFacts, wasteChecks, hidden)
      lines?.explain(root, finished, renders)
      if (calls) for (const render of renders) render.calls = calls
      if (renders.length) onRenders(renders, false)
    }
    takeAgentsParts()
    const work = wasteChecks ? () => wasteChecks.rememberingElements(explain) : explain
    if (calls) calls.duringCommit(root, work)
    else work()
  })

  return {
    trace,
    lookInside(on) {
      looks = on
      if (!on) storeWakes.trim()
    },
    stop() {
      trace(false)
      stop()
    },
    hear(event) {
      storeWakes.hear(event)
      lines?.hear(event)
      if (event.type !== 'woken' || !event.notified || event.subscription.kind !== 'component') return
      if ((readable ||= appRoots().some((root) => fits(root.current)))) return
      const label = 'A component'
      const storeCauses = storeWakes.take(event.subscription, false) ?? []
      const render = new SeenRender({ id: label, label, minified: false })
      render.causes = storeCauses.length ? storeCauses : [{ kind: 'external' }]
      onRenders([render], true)
    },
  }
}
