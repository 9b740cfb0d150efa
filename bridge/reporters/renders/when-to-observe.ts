import type { Agent } from '../../agent/types.ts'
import { appRoots } from '../../react/commits.ts'
import { inDevelopmentBuild } from '../../react/fiber.ts'
import { HEARD, observeRenders, type Observer, type ObserverOptions } from '../../renders/observer.ts'

/** A panel that was open while the page loaded has said hello by this time after the first commit. */
export const HELLO_MS = 2000

/**
 * Runs the observer while its renders may be wanted. Beside a production build of React its cost shows, and many
 * sites connect Redux Toolkit without meaning to be debugged, so there it rests until a panel opens.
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

  // A `redact` rule can name a prop, whose value then has to be hidden in the Timeline too.
  const alwaysWanted = (): boolean => agent.wantsEarlyRenders() || agent.hasRules()

  function mayRest(): boolean {
    if (wanted) return false
    wanted = connected || alwaysWanted() || appRoots().some((root) => inDevelopmentBuild(root.current))
    return !wanted && Date.now() - (firstCommit ??= Date.now()) > HELLO_MS
  }

  function stop(): void {
    observer?.stop()
    observer = undefined
  }

  /** Lines cost a stack for each update, so they are kept only for somebody who has asked. */
  const updateTracing = (): void => observer?.trace(connected || awaited || agent.wantsEarlyRenders())

  function start(observe = observeRenders): void {
    agent.hearSubscriptions(true)
    observer ??= observe({
      stores: () => agent.parts('store'),
      onRenders(renders, guessed) {
        if (!mayRest()) return onRenders(renders, guessed)
        stop()
        agent.hearSubscriptions(false)
        onRest()
      },
    })
    updateTracing()
  }

  start(agent.backlog?.observe)
  for (const type of HEARD) agent.on(type, (event) => observer?.hear(event))
  agent.onStop(stop)
  agent.onOptions(() => {
    wanted = false
    if (alwaysWanted()) start()
    else updateTracing()
  })
  agent.whileConnected(() => {
    connected = true
    start()
    return () => {
      connected = wanted = awaited = false
      updateTracing()
      // A panel that has lost its port is back in a moment.
      firstCommit = undefined
    }
  })
}
