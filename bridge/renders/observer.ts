import type { ProbeEvent, StorePart } from '../../library/probe/types.ts'
import { createLedger } from './blame.ts'
import { appRoots, inPanel, onCommit } from '../react/commits.ts'
import { fits } from '../react/fiber.ts'
import { SeenRender } from './seen-render.ts'
import { traceUpdateLines } from './update-lines.ts'
import { CommitWalk } from './walk.ts'
import { NEEDED } from './waste.ts'

export interface ObserverOptions {
  stores(): StorePart[]
  /** Gets each commit's renders, parents first. With `guessed`, they are only the components that a store told to render. */
  onRenders(renders: SeenRender[], guessed: boolean): void
}

export interface Observer {
  /** Has to be given the probe's events of the types in `HEARD`. */
  hear(event: ProbeEvent): void
  /** Starts or stops finding the event and the line behind each update, which costs a stack for each. */
  trace(on: boolean): void
  stop(): void
}

export const HEARD = ['call', 'return', 'change', 'woken'] as const

/** Explains the renders of every commit on the page. */
export function observeRenders({ stores, onRenders }: ObserverOptions): Observer {
  const ledger = createLedger(stores)
  /** The ledger's time at each of the app's roots' last commit. */
  const lastCommit = new WeakMap<object, number>()
  let readable: boolean | undefined

  let lines: ReturnType<typeof traceUpdateLines> | undefined

  function trace(on: boolean): void {
    if (!on) lines?.stop()
    lines = on && typeof document !== 'undefined' ? (lines ?? traceUpdateLines()) : undefined
  }

  const stop = onCommit((root, finished) => {
    const since = lastCommit.get(root)
    if (since === undefined && (inPanel(root.containerInfo) || !(readable = fits(finished)))) return
    lastCommit.set(root, ledger.now())
    const { renders } = new CommitWalk(finished, ledger, since ?? 0)
    lines?.explain(root, finished, renders)
    if (renders.some(isByTools))
      for (const render of renders) Object.assign(render, { verdict: NEEDED, byTools: true })
    if (renders.length) onRenders(renders, false)
  })

  return {
    trace,
    stop() {
      trace(false)
      stop()
    },
    hear(event) {
      ledger.hear(event)
      lines?.hear(event)
      if (event.type !== 'woken' || !event.notified || event.subscription.kind !== 'component') return
      if ((readable ||= appRoots().some((root) => fits(root.current)))) return
      const label = 'A component'
      const blames = ledger.take(event.subscription, false) ?? []
      const render = new SeenRender({ id: label, label, minified: false })
      render.causes = blames.length ? blames : [{ kind: 'external' }]
      onRenders([render], true)
    },
  }
}

/** Fast Refresh swaps a fiber's function, which nothing else does. */
const isByTools = ({ fiber, causes }: SeenRender): boolean =>
  (!!fiber?.alternate && fiber.type !== fiber.alternate.type) ||
  causes.some((cause) => cause.kind === 'store' && cause.changes.at(-1)?.change.origin === 'travel')
