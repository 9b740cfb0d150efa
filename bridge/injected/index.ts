// The script that `watchPage` runs in each document, before the page's own.
import { probe } from '../../library/probe/probe.ts'
import { standInDoor } from '../adapters/door.ts'
import { installStandIn } from '../adapters/stand-in.ts'
import { findDoor } from '../agent/door.ts'
import type { PageHandle, PageSettings } from '../e2e/page-api.ts'
import { randomId, type Transport } from '../protocol/transport.ts'
import { appRoots, inPanel, onCommit } from '../react/commits.ts'
import { findReact } from '../react/mounted.ts'
import { startBridge } from '../start-bridge.ts'
import { forwardAgent } from './forward.ts'
import { openLine } from './line.ts'
import { openWayToNode } from './to-node.ts'

const isPending = (): boolean => appRoots().some((root) => root.pendingLanes > 0)

/** Starts an agent, or joins the one that the frame has. It throws for options that `startBridge` refuses. */
function joinAgent({ redact, limit }: PageSettings): { transport: Transport; leave(): void } {
  const line = openLine()
  const door = findDoor(line.launch)
  const close = door.open(probe, undefined, line.launch)
  try {
    const leave = startBridge({ redact, limit })
    if (!standInDoor()) installStandIn(door.attach)
    return { transport: line.transport(), leave }
  } finally {
    close()
  }
}

export function watchDocument(settings: PageSettings, late: boolean): void {
  const key = Symbol.for(settings.channel)
  if (key in globalThis) return
  const { transport, leave } = joinAgent(settings)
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
  const agent = forwardAgent(transport, (envelope) => node.tell({ type: 'envelope', envelope }))

  function setUnsent(next: boolean): void {
    if (next !== unsent) node.tell({ type: 'unsent', unsent: (unsent = next) })
  }

  async function flush(): Promise<void> {
    await agent.flush()
    if (!leaving || !isPending()) setUnsent(false)
  }

  const stopCommits = onCommit((root) => {
    if (inPanel(root.containerInfo)) return
    commits++
    setUnsent(true)
    if (leaving) queueMicrotask(flush)
  })

  /** This runs before the request for the next document, so Node is sure to hear that more may come. */
  function onBeforeUnload(): void {
    leaving = true
    if (appRoots().length) setUnsent(true)
    void flush()
  }

  async function onPageHide(): Promise<void> {
    leaving = false
    await flush()
    node.leaveForNextDocument()
  }
  window.addEventListener('beforeunload', onBeforeUnload, { signal })
  window.addEventListener('pagehide', onPageHide, { signal })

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
    async flush() {
      await flush()
      return { load, sent: node.count(), react: findReact() }
    },
    async fetch(address) {
      const response = await fetch(address)
      if (!response.ok) throw new Error(`status ${response.status}`)
      return response.text()
    },
    stop() {
      if (signal.aborted) return
      listening.abort()
      Reflect.deleteProperty(globalThis, key)
      stopCommits()
      agent.stop()
      leave()
    },
  }
  Object.defineProperty(globalThis, key, { value: handle, configurable: true })
}
