import type { Agent } from '../../agent/types.ts'
import { contextOf, type Fiber } from '../../react/fiber.ts'
import { componentAbove } from '../../react/names.ts'
import type { SeenRender } from '../seen-render.ts'
import type { RawPlaces } from './raw-places.ts'

/** Past this, the one that was listed first goes. */
const MOST_CONTEXTS = 1000

interface Listed {
  readonly component: number | undefined
  readonly element: number | undefined
  stacks: ReadonlySet<string> | undefined
  /** How many of them its row has. */
  sent: number
}

/** Lists each context that has woken a component, with the calls that read it. */
export function createContextLog(agent: Agent, places: RawPlaces, componentOf: (fiber: Fiber) => number) {
  const listed = new Set<Listed>()
  let byContext = new WeakMap<object, Map<number | undefined, Listed>>()
  const table = agent.table(
    'contexts',
    () => listed,
    ({ component, element, stacks = new Set() }: Listed) => ({
      component,
      element,
      calls: [...stacks].flatMap((stack) => places.ofHook(stack) ?? []),
    }),
  )

  function drop(entry: Listed): void {
    listed.delete(entry)
    table.drop(entry)
  }

  return {
    clear(): void {
      listed.forEach(drop)
      byContext = new WeakMap()
    },

    idOf(provider: Fiber, { fiber, calls }: SeenRender): number {
      const context = contextOf(provider)
      const owner = componentAbove(provider)
      const component = owner ? componentOf(owner) : undefined
      const entries = byContext.get(context) ?? byContext.set(context, new Map()).get(context)!
      let entry = entries.get(component)
      if (!entry || !listed.has(entry)) {
        entries.set(
          component,
          (entry = { component, element: calls && places.ofElement(provider), stacks: undefined, sent: -1 }),
        )
        if (listed.add(entry).size > MOST_CONTEXTS) drop(listed.values().next().value!)
      }
      entry.stacks = calls?.contexts.stacksOf(provider, fiber!) ?? entry.stacks
      if (entry.sent !== (entry.sent = entry.stacks?.size ?? 0)) table.touch(entry)
      return agent.idOf(entry)
    },
  }
}

export type ContextLog = ReturnType<typeof createContextLog>
