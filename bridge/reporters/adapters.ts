import { standInDoor } from '../adapters/door.ts'
import { attempt } from '../adapters/options.ts'
import { isEnabled, setEnabled } from '../adapters/switch.ts'
import type { Agent, Reporter } from '../agent/types.ts'
import { inPanel, onCommit } from '../react/commits.ts'
import { mountedStoreHooks } from '../react/mounted.ts'

const MIN_SCAN_GAP_MS = 150
/** On a large page, scans keep this many times their own duration apart. */
const SCAN_GAP_FACTOR = 20

/** Other libraries' stores are in the probe like ours. This adds their hooks, and the switch of the stand-in. */
export const reportAdapters: Reporter = (agent) => {
  reportHooks(agent)
  reportSwitch(agent)
}

/** Such a store does not know its subscribers, so they are looked up in React's tree while a panel is open. */
function reportHooks(agent: Agent): void {
  const foreignStores = () => agent.parts('store').filter((store) => store.watch)
  let connected = false
  let timer: ReturnType<typeof setTimeout> | undefined
  let gap = 0

  function scan(): void {
    timer = undefined
    const started = performance.now()
    const stores = foreignStores()
    const hooks = (stores.length ? mountedStoreHooks() : []).flatMap(({ hook, identity, component, key }) =>
      hook.subscription
        ? []
        : { hook: { ...hook, identity }, label: key === null ? component : `${component} key=${key}` },
    )
    for (const store of stores) attempt(() => store.watch?.(hooks))
    gap = Math.max(MIN_SCAN_GAP_MS, (performance.now() - started) * SCAN_GAP_FACTOR)
  }
  const scanSoon = (): void => void (timer ??= setTimeout(attempt, gap, scan))

  agent.on('created', ({ part }) => {
    if (part.kind !== 'store' || !part.watch) return
    if (connected) scanSoon()
    else part.watch()
  })
  function disconnect(): void {
    connected = false
    clearTimeout(timer)
    timer = undefined
    stopCommits?.()
  }
  let stopCommits: (() => void) | undefined
  agent.onStop(disconnect)
  agent.whileConnected(() => {
    connected = true
    stopCommits = onCommit((root) => inPanel(root.containerInfo) || scanSoon())
    attempt(scan)
    return () => {
      disconnect()
      for (const store of foreignStores()) store.watch?.()
    }
  })
}

function reportSwitch(agent: Agent): void {
  const door = standInDoor()
  const table = agent.table(
    'standIn',
    () => (door ? [door] : []),
    ({ isActive }) => ({ enabled: isEnabled(), active: isActive() }),
  )
  agent.command('standIn.set', ({ enabled }) => {
    if (!door) throw new Error('storelens: only the extension can answer in place of Redux DevTools.')
    setEnabled(enabled)
    table.touch(door)
  })
}
