import { findStandIn } from '../../stores/redux-devtools/stand-in-api.ts'
import { quietly } from '../quietly.ts'
import { isEnabled, setEnabled } from '../../stores/redux-devtools/switch.ts'
import type { Agent, Topic } from '../types.ts'
import type { Change } from '../../../../library/probe/data.ts'
import type { Fiber } from '../../react/fiber.ts'
import { atomHooksOf, mountedComponents, storeHooksOf } from '../../react/mounted.ts'
import { nameOf } from '../../react/names.ts'
import { scanAfterCommits, type PacedScan } from './paced-scan.ts'
import type { MountedUse } from '../../stores/foreign/types.ts'

/** Other libraries' stores are in the probe like ours. This adds their hooks, and the switch of the stand-in. */
export const reportAdapters: Topic = (agent) => {
  reportHooks(agent)
  tellWhoLooks(agent)
  reportSwitch(agent)
}

/** Such a store does not know its subscribers, so they are looked up in React's tree while a panel is open. */
function reportHooks(agent: Agent): void {
  const foreignStores = () => agent.parts('store').filter((store) => store.watch)
  let scans: PacedScan | undefined

  const usesIn = (component: Fiber): MountedUse[] =>
    [...storeHooksOf(component), ...atomHooksOf(component)].flatMap((hook) =>
      hook.subscription ? [] : { hook, component, label: nameOf(component).label },
    )

  function scan(): void {
    const stores = foreignStores()
    const hooks = stores.length ? mountedComponents(() => true).flatMap(usesIn) : []
    for (const store of stores) quietly(() => store.watch?.(hooks))
  }

  agent.on('created', ({ part }) => {
    if (part.kind !== 'store' || !part.watch) return
    if (scans) scans.soon()
    else part.watch()
  })
  agent.whileConnected(() => {
    scans = scanAfterCommits(scan)
    return () => {
      scans?.stop()
      scans = undefined
      for (const store of foreignStores()) store.watch?.()
    }
  })
}

/** Such a store only holds its states and actions until somebody has asked. */
function tellWhoLooks(agent: Agent): void {
  const tellAll = (): void =>
    agent.parts('store').forEach((store) => quietly(() => store.lookInside?.(agent.isAsked())))
  agent.on('created', ({ part }) => part.kind === 'store' && part.lookInside?.(agent.isAsked()))
  agent.onOptions(tellAll)
  agent.whileConnected(() => {
    tellAll()
    return tellAll
  })

  agent.on('caughtUp', ({ store, unlisted, sanitizedFrom }) => {
    const entryOf = (change: Change) => agent.entryOf({ store, change, patches: [], paths: [] })
    const dropped = new Set(unlisted.map(entryOf))
    // What was logged before the oldest state that a sanitiser has seen may hold secrets that nobody has learnt.
    const oldest = sanitizedFrom ? (entryOf(sanitizedFrom) ?? agent.nextId()) : 0
    if (dropped.size || oldest) agent.forget((id) => id < oldest || dropped.has(id))
  })
}

function reportSwitch(agent: Agent): void {
  const standIn = findStandIn()
  const table = agent.table(
    'standIn',
    () => (standIn ? [standIn] : []),
    ({ isActive }) => ({ enabled: isEnabled(), active: isActive() }),
  )
  agent.command('standIn.set', ({ enabled }) => {
    if (!standIn) throw new Error('storelens: only the extension can answer in place of Redux DevTools.')
    setEnabled(enabled)
    table.touch(standIn)
  })
}
