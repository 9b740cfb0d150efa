import { quietly } from '../../agent/quietly.ts'
import type { Agent } from '../../agent/types.ts'
import { mayHoldTrackers, valuesOf } from '../../react/app-values.ts'
import { appRoots } from '../../react/commits.ts'
import { inDevelopmentBuild, type Fiber } from '../../react/fiber.ts'
import { mountedComponents } from '../../react/mounted.ts'
import { joinStopwatch } from '../../time/stopwatch.ts'
import { wasteChecks } from '../waste-checks.ts'
import { HEARD, observeRenders, type Observer, type ObserverOptions } from '../observer.ts'

/** A panel that was open while the page loaded has said hello by this time after the start, or the first commit. */
export const HELLO_MS = 2000

/**
 * Runs the observer while its renders may be wanted. Beside a production build of React its cost shows, and many
 * sites connect Redux Toolkit without meaning to be debugged, so there it rests until a panel opens. So it does on a
 * page without React.
 */
export function observeWhileWanted(
  agent: Agent,
  { onRenders, onRest }: Pick<ObserverOptions, 'onRenders'> & { onRest(): void },
): void {
  let observer: Observer | undefined
  /** Nothing need be checked until the panel leaves or the options change. */
  let wanted = false
  let connected = false
  let awaited = !!agent.backlog?.asked
  let firstCommit: number | undefined
  let timer: ReturnType<typeof setTimeout> | undefined
  /** It rests on a page with Storelens stores and no React, which may yet come. */
  let awaitsReact = false

  // A `redact` rule can name a prop, whose value then has to be hidden in the Timeline too.
  const alwaysWanted = (): boolean => agent.wantsEarlyRenders() || agent.hasRules()

  const isWanted = (): boolean =>
    (wanted ||= connected || alwaysWanted() || appRoots().some((root) => inDevelopmentBuild(root.current)))

  let leaveStopwatch: (() => void) | undefined
  function setTiming(on: boolean): void {
    if (!on) leaveStopwatch?.()
    leaveStopwatch = on ? (leaveStopwatch ?? joinStopwatch()) : undefined
  }

  function stop(): void {
    setTiming(false)
    clearTimeout(timer)
    observer?.stop()
    observer = undefined
  }

  function rest(): void {
    awaitsReact = !appRoots().length && agent.parts('store').some(({ library }) => library === undefined)
    stop()
    agent.hearSubscriptions(awaitsReact)
    onRest()
  }

  function restLater(): void {
    clearTimeout(timer)
    if (observer) timer = setTimeout(() => isWanted() || quietly(rest), HELLO_MS)
  }

  /** A busy page can keep a timer waiting, so each commit looks at the clock too. */
  function mayRest(): boolean {
    if (isWanted()) return false
    if (firstCommit === undefined) restLater()
    return Date.now() - (firstCommit ??= Date.now()) > HELLO_MS
  }

  /** What a rule names in a component's values may turn up in its key, or in the label of a button. */
  function learnSecrets(fibers: readonly Fiber[]): void {
    const isTracked = mayHoldTrackers()
    for (const fiber of fibers) if (!isTracked(fiber)) valuesOf(fiber).forEach(agent.learn)
  }

  function setDepth(): void {
    observer?.lookInside(agent.isAsked())
    // Lines cost a stack for each update, so they are kept only for somebody who will read them.
    const traces = !!observer && (connected || awaited || agent.wantsEarlyRenders())
    observer?.trace(traces)
    setTiming(traces)
  }

  function start(observe = observeRenders): void {
    awaitsReact = false
    agent.hearSubscriptions(true)
    observer ??= observe({
      wasteChecks,
      stores: () => agent.parts('store'),
      onRenders(renders, guessed) {
        if (mayRest()) return rest()
        if (agent.hasRules()) quietly(() => learnSecrets(renders.flatMap(({ fiber }) => fiber ?? [])))
        onRenders(renders, guessed)
      },
    })
    setDepth()
  }

  start(agent.backlog?.observe)
  restLater()
  agent.on('subscribed', ({ subscription }) => {
    if (!awaitsReact || subscription.kind !== 'component') return
    start()
    restLater()
  })
  for (const type of HEARD) agent.on(type, (event) => observer?.hear(event))
  agent.onStop(stop)
  agent.onOptions(() => {
    wanted = false
    if (alwaysWanted()) start()
    else setDepth()
    if (agent.hasRules()) learnSecrets(mountedComponents(() => true))
    restLater()
  })
  agent.whileConnected(() => {
    connected = true
    start()
    return () => {
      connected = wanted = awaited = false
      setDepth()
      // A panel that has lost its port is back in a moment.
      firstCommit = undefined
      restLater()
    }
  })
}
