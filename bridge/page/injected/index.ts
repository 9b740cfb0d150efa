// The script that `watchPage` runs in each document, before the page's own.
import { probe } from '../../../library/probe/probe.ts'
import { findStandIn } from '../stores/redux-devtools/stand-in-api.ts'
import { installStandIn } from '../stores/redux-devtools/stand-in.ts'
import { tools } from '../stores/agent-tools.ts'
import { sharedAgent } from '../agent/shared-agent.ts'
import { PANEL_NAME, type PageHandle, type PageSettings } from '../../protocol/injected.ts'
import { seal } from '../../protocol/messages.ts'
import { randomId, windowTransport } from '../../protocol/transport.ts'
import { listenOnWindow, restoreListeners } from '../../protocol/window-events.ts'
import { appRoots, inPanel, onCommit } from '../react/commits.ts'
import { findReact } from '../react/mounted.ts'
import { hasPendingWork } from '../react/pending-work.ts'
import { startBridge } from '../agent/start-bridge.ts'
import { openWayToNode } from './to-node.ts'
import { launchAgent } from '../agent/launch.ts'
import type { RunningAgent } from '../agent/agent.ts'

const isPending = (): boolean => appRoots().some(hasPendingWork)

/**
 * Starts an agent, or joins the one that the frame has, which is then not its `own`. It throws for options that
 * `startBridge` refuses.
 */
function joinAgent({ redact, limit }: PageSettings): { own: RunningAgent | undefined; leave(): void } {
  let own: RunningAgent | undefined
  const launch = (): RunningAgent => (own = launchAgent())
  const shared = sharedAgent(launch)
  const close = shared.open(probe, undefined, launch)
  try {
    const leave = startBridge({ redact, limit })
    if (!findStandIn()) installStandIn(shared.attach, tools)
    return { own, leave }
  } finally {
    close()
  }
}

export function watchDocument(settings: PageSettings, late: boolean): void {
  const key = Symbol.for(settings.channel)
  if (key in globalThis) return
  const { own, leave } = joinAgent(settings)
  const transport = own?.directLine ?? windowTransport('panel')
  // The app may wrap or fake these later.
  const { fetch, requestAnimationFrame } = globalThis
  const load = randomId()
  const listening = new AbortController()
  const { signal } = listening
  const node = openWayToNode(settings.channel, load, signal, () => handle.stop())
  let commits = 0
  let painted = 0
  let unsent = false
  let leaving = false

  node.tell({ type: 'started', top: window === window.top, late: late && location.href !== 'about:blank' })
  const stopListening = transport.listen((envelope) => node.tell({ type: 'envelope', envelope }))
  // Node's own hello would come too late for the first render to be traced.
  transport.send(seal('agent', { type: 'hello', panel: PANEL_NAME, packed: true }))

  function setUnsent(next: boolean): void {
    if (next !== unsent) node.tell({ type: 'unsent', unsent: (unsent = next) })
  }

  function flush(): boolean {
    own?.flush()
    const isWhole = !!own
    if (isWhole && !(leaving && isPending())) setUnsent(false)
    return isWhole
  }

  const stopCommits = onCommit((root) => {
    if (inPanel(root.containerInfo)) return
    commits++
    // `setContent` erases the window's listeners.
    if (!unsent) restoreListeners()
    setUnsent(true)
    if (leaving) queueMicrotask(flush)
  })

  /** This runs before the request for the next document, so Node is sure to hear that more may come. */
  function onBeforeUnload(): void {
    leaving = true
    if (appRoots().length) setUnsent(true)
    flush()
  }

  /** A frame that is removed gets only this, and no microtask after it. */
  function onPageHide(): void {
    leaving = false
    flush()
    node.leaveForNextDocument()
  }
  const stops = [
    stopListening,
    stopCommits,
    listenOnWindow('beforeunload', onBeforeUnload),
    listenOnWindow('pagehide', onPageHide),
  ]

  const handle: PageHandle = {
    receive(meant, envelopes) {
      if (meant === load) envelopes.forEach((envelope) => transport.send(envelope))
      return meant === load
    },
    activity() {
      const seen = commits
      const unpainted = painted < seen && !document.hidden
      if (unpainted) requestAnimationFrame(() => (painted = seen))
      return { load, commits, unpainted, pending: isPending() }
    },
    flush: () => ({ isWhole: flush(), load, sent: node.count(), react: findReact() }),
    async fetch(address) {
      const response = await fetch(address)
      return { status: response.status, text: await response.text() }
    },
    hide: (texts) => own && texts.map(own.hide),
    stop() {
      if (signal.aborted) return
      listening.abort()
      Reflect.deleteProperty(globalThis, key)
      for (const stop of stops) stop()
      transport.send(seal('agent', { type: 'bye', panel: PANEL_NAME }))
      leave()
    },
  }
  Object.defineProperty(globalThis, key, { value: handle, configurable: true })
}
