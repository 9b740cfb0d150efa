import type { Subscription } from '../../../../library/probe/types.ts'
import type { Output } from '../../../protocol/topics.ts'
import type { Agent } from '../../agent/types.ts'
import { contextOf, type Fiber } from '../../react/fiber.ts'
import { instanceOf, mountedInstances } from '../../react/instances.ts'
import { storeHooksOf } from '../../react/mounted.ts'
import { componentAbove, keyOf, nameOf } from '../../react/names.ts'
import { providerAbove } from '../causes.ts'
import type { createRenderLog } from './render-log.ts'

type Answer = Output<'renders.picked'>

/** A component library puts dozens of its own between two of the app's. */
const MOST_LEVELS = 100
const MOST_RENDERS = 50

/** One instance. It outlasts its fiber, so that its renders can be looked up after it has left the page. */
interface Level {
  /** React alternates between two fibers for it, and each has a number. */
  readonly instances: Set<number>
  readonly name: string
  readonly key: string | null
  component: number
}

/** The instance that a person has picked, and those around it. It holds no fiber. */
export function createPicked(agent: Agent, { ranking, commits }: ReturnType<typeof createRenderLog>) {
  let levels: Level[] = []
  const componentOf = (fiber: Fiber): number => agent.idOf(ranking.entryOf(nameOf(fiber), fiber))
  const versionsOf = (fiber: Fiber): Fiber[] => (fiber.alternate ? [fiber, fiber.alternate] : [fiber])

  /** The fiber of each level that is still on the page. A clear or a hot update gives its component another id. */
  function refresh(): (Fiber | undefined)[] {
    const mounted = mountedInstances(levels.flatMap(({ instances }) => [...instances]))
    return levels.map((level) => {
      const fiber = mounted.find((one) =>
        versionsOf(one).some((version) => level.instances.has(instanceOf(version))),
      )
      if (!fiber) return undefined
      for (const version of versionsOf(fiber)) level.instances.add(instanceOf(version))
      level.component = componentOf(fiber)
      return fiber
    })
  }

  /** Another library's subscription knows its component, and one of ours is known by its hook. */
  function subscriptionsOf(fiber: Fiber): number[] {
    const own = storeHooksOf(fiber).flatMap(({ subscription }) => subscription ?? [])
    const others = agent
      .parts('store')
      .flatMap((store): (Subscription & { component?: Fiber })[] => store.subscriptions())
      .filter(({ component }) => component && versionsOf(fiber).includes(component))
    return [...new Set([...own, ...others])].map((subscription) => agent.idOf(subscription))
  }

  function contextsOf(fiber: Fiber): Answer['contexts'] {
    const contexts = new Set<object>()
    for (let read = fiber.dependencies?.firstContext; read; read = read.next) contexts.add(read.context)
    return [...contexts].flatMap((context) => {
      const provider = providerAbove(fiber, (one) => contextOf(one) === context)
      if (!provider) return []
      const [{ displayName }, owner] = [contextOf(provider), componentAbove(provider)]
      return {
        name: typeof displayName === 'string' ? agent.text(displayName) : undefined,
        component: owner ? componentOf(owner) : undefined,
      }
    })
  }

  return {
    /** Returns the id of its component. */
    choose(fiber: Fiber): number {
      const fibers = new WeakSet<Fiber>()
      levels = []
      for (let at: Fiber | null = fiber; at && levels.length < MOST_LEVELS; at = componentAbove(at)) {
        const versions = versionsOf(at)
        for (const version of versions) fibers.add(version)
        const instances = new Set(versions.map(instanceOf))
        levels.push({ instances, name: nameOf(at).label, key: keyOf(at), component: componentOf(at) })
      }
      commits.keepValuesOf((one) => fibers.has(one) || fibers.has(one.alternate!))
      return levels[0]!.component
    },

    forget(): void {
      levels = []
      commits.keepValuesOf(undefined)
    },

    fiberAt: (level: number): Fiber | undefined => refresh()[level],

    describe(level: number): Answer {
      const fiber = refresh()[level]
      const instances = levels[level]?.instances
      if (!instances)
        throw new Error('storelens: nothing has been picked. Pick an element on the page first.')
      return {
        levels: levels.map(({ component, name, key }) => ({
          component,
          name: agent.text(name),
          key: key && agent.key(key),
        })),
        mounted: !!fiber,
        renders: commits.rendersOf(instances).slice(0, MOST_RENDERS),
        subscriptions: fiber ? subscriptionsOf(fiber) : [],
        contexts: fiber ? contextsOf(fiber) : [],
      }
    },
  }
}
