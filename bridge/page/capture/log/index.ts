import type { Parts } from '../../../../library/probe/types.ts'
import type { Agent, Topic } from '../../agent/types.ts'
import { SOURCE_KEY } from '../../../protocol/renders.ts'
import type { Row } from '../../../protocol/topics.ts'
import { observeWhileWanted } from './when-to-observe.ts'
import type { Fiber } from '../../react/fiber.ts'
import { mountedInstances } from '../../react/instances.ts'
import { findReact, mountedComponents, storeHooksOf } from '../../react/mounted.ts'
import { nameOf, sourceOf } from '../../react/names.ts'
import { watchOtherRenderers } from './other-renderers.ts'
import { createOverlay } from './overlay.ts'
import { createPicked } from './picked.ts'
import { startPicker } from './picker.ts'
import { createRenderLog } from './render-log.ts'

const SEARCH_MS = 1000

type Status = Omit<Row<'renderStatus'>, 'id'>

export const reportRenders: Topic = (agent) => {
  const status: Status = { paused: false, flashing: false, picking: false, guessing: false }
  const statusTable = agent.table(
    'renderStatus',
    () => [status],
    (row): Status => ({
      ...row,
      react: findReact(),
      seen: commits.countSeen(),
      unlisted: commits.countUnlisted(),
      unjudged: commits.countUnjudged(),
    }),
  )
  const log = createRenderLog(agent)
  const { triggers, ranking, commits } = log
  const overlay = createOverlay()
  const picked = createPicked(agent, log)
  let connected = false
  let stopPicker: (() => void) | undefined

  function setStatus(changed: Partial<Status>): void {
    statusTable.touch(Object.assign(status, changed))
  }

  function clear(): void {
    log.clear()
    statusTable.touch(status)
  }

  observeWhileWanted(agent, {
    // Totals with a gap in them would mislead.
    onRest: clear,
    onRenders(renders, guessing) {
      if (guessing !== status.guessing) setStatus({ guessing })
      if (agent.hasRules()) for (const { props } of renders) learnHiddenProps(agent, props)
      if (!status.paused) commits.add(renders)
      if (!connected) return
      statusTable.touch(status)
      introduceHooks(
        agent,
        renders.flatMap(({ fiber }) => (fiber && !fiber.alternate ? fiber : [])),
      )
      if (!status.flashing) return
      for (const { fiber, verdict } of renders) if (fiber) overlay.flash(fiber, verdict.findings.length > 0)
    },
  })

  watchOtherRenderers(agent, (otherRenderers) => setStatus({ otherRenderers }))

  function pick(picking: boolean, fiber?: Fiber): void {
    stopPicker?.()
    overlay.outline([])
    stopPicker = picking
      ? startPicker(
          (hovered) => overlay.outline(hovered ? [hovered] : []),
          (chosen) => pick(false, chosen),
        )
      : undefined
    setStatus({ picking })
    if (fiber) setStatus({ picked: { component: picked.choose(fiber), serial: agent.nextId() } })
  }

  function instancesOf(component: number): Fiber[] {
    const id = ranking.byId(component)?.name.id
    return mountedComponents((fiber) => nameOf(fiber).id === id)
  }

  agent.whileConnected(() => {
    connected = true
    const mounted = mountedComponents(() => true)
    for (const fiber of mounted) learnHiddenProps(agent, fiber.memoizedProps)
    introduceHooks(agent, mounted)
    // A React that cannot be read gives no renders, and may give no sign at all that it has come.
    let react = findReact()
    const search = setInterval(() => {
      if (react === 'found') clearInterval(search)
      else if (react !== (react = findReact())) statusTable.touch(status)
    }, SEARCH_MS)
    return () => {
      clearInterval(search)
      if (!agent.wantsEarlyRenders()) triggers.stopTiming()
      connected = false
      // Nobody is left to switch these off, and the next panel should find what happened meanwhile.
      setStatus({ paused: false, flashing: false, picked: undefined })
      pick(false)
      picked.forget()
      Reflect.deleteProperty(globalThis, Symbol.for(SOURCE_KEY))
    }
  })

  agent.command('renders.pause', ({ on }) => setStatus({ paused: on }))
  agent.command('renders.flash', ({ on }) => setStatus({ flashing: on }))
  agent.command('renders.pick', ({ on }) => pick(on))
  agent.command('renders.picked', ({ level }) => picked.describe(level))
  agent.command('renders.clear', clear)
  agent.command('renders.outline', ({ component, commit, render, renders, level, label }) => {
    if (level !== undefined) return overlay.outline([picked.fiberAt(level) ?? []].flat(), label)
    const wanted =
      renders ??
      (commit === undefined
        ? undefined
        : [{ commit, positions: render === undefined ? undefined : [render] }])
    const instances = wanted?.flatMap((some) => commits.instancesOf(some.commit, some.positions))
    if (instances) overlay.outline(mountedInstances(instances), label)
    else overlay.outline(component === undefined ? [] : instancesOf(component), label)
  })
  agent.command('renders.source', ({ component }) => {
    const [fiber] = instancesOf(component)
    if (!fiber)
      throw new Error('storelens: that component is not on the page now, so its source cannot be found.')
    Reflect.set(globalThis, Symbol.for(SOURCE_KEY), new WeakRef(sourceOf(fiber) as object))
  })
}

/** A prop that `redact` names has to stay hidden under its other names too, even if it never changes itself. */
function learnHiddenProps(agent: Agent, given: unknown): void {
  const props = given as Record<string, unknown>
  for (const name in props) {
    const place = { path: [name] }
    if (agent.hides(place)) agent.encode(props[name], place)
  }
}

/** Names our subscriptions after their components, and shows other libraries' stores their hooks. */
function introduceHooks(agent: Agent, fibers: readonly Fiber[]): void {
  let stores: Parts['store'][] | undefined
  for (const fiber of fibers) {
    for (const hook of storeHooksOf(fiber)) {
      if (hook.subscription) agent.label(hook.subscription, fiber)
      else (stores ??= agent.parts('store')).some((store) => store.claim?.(hook))
    }
  }
}
