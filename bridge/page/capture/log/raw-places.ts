import type { Agent, RowBody } from '../../agent/types.ts'
import { fingerprintOf } from '../../../protocol/fingerprint.ts'
import { RAW_PLACES, STACK_CHARACTERS } from '../../../protocol/places.ts'
import { elementPlaceInside, elementPlaceOf, type ElementPlace } from '../../react/element-place.ts'
import { isElement, type Fiber } from '../../react/fiber.ts'
import { codeOf, functionNameOf, sourceOf, type ComponentName } from '../../react/names.ts'
import { isObserver } from '../../react/mobx-observer.ts'
import { queuesOf } from '../../react/update-queues.ts'

type RawPlace = RowBody<'rawPlaces'>

const returnedTagOf = ({ child }: Fiber): string =>
  child && !child.sibling && isElement(child) ? (child.type as string) : ''

/** Lists each place in the app's code once, so that a row names it by an id. */
function createRawPlaces(agent: Agent) {
  /** The one that was used longest ago comes first. */
  const places = new Map<string, RawPlace>()
  const table = agent.table(
    'rawPlaces',
    () => places.values(),
    ({ stack, given, code, name, ...rest }: RawPlace) => ({
      ...rest,
      stack: stack && agent.stack(stack, STACK_CHARACTERS),
      given: given && { ...given, file: agent.stack(given.file) },
      code: code && { ...code, start: agent.text(code.start) },
      name: name && agent.text(name),
    }),
  )
  let lastKey: string | undefined
  let lastId = 0

  function idOf(key: string, describe: () => RawPlace): number {
    if (key === lastKey) return lastId
    let place = places.get(key)
    if (place) places.delete(key)
    else table.touch((place = describe()))
    places.set(key, place)
    if (places.size > RAW_PLACES) {
      const [oldest, dropped] = places.entries().next().value!
      places.delete(oldest)
      table.drop(dropped)
    }
    lastKey = key
    return (lastId = agent.idOf(place))
  }

  function ofElementPlace(place: ElementPlace): number {
    return typeof place === 'string'
      ? idOf(place, () => ({ kind: 'element', stack: place }))
      : idOf(`${place.file}:${place.line}:${place.column}`, () => ({ kind: 'element', given: place }))
  }

  return {
    ofCall: (stack: string): number | undefined =>
      stack ? idOf(stack, () => ({ kind: 'call', stack })) : undefined,

    ofHook: (stack: string | undefined): number | undefined =>
      stack ? idOf(stack, () => ({ kind: 'hook', stack })) : undefined,

    /** The JSX that made a component's element, which only a development build knows. */
    ofElement(fiber: Fiber): number | undefined {
      const place = elementPlaceOf(fiber)
      return place ? ofElementPlace(place) : undefined
    },

    ofComponent: ({ id }: ComponentName, fiber: Fiber): number =>
      idOf(id, () => {
        const source = sourceOf(fiber)
        const element = elementPlaceInside(fiber)
        return {
          kind: 'component',
          // An observer's function is MobX's, so the app's is found by an element that it wrote.
          code: isObserver(fiber) ? undefined : fingerprintOf(codeOf(source)),
          observerOf: isObserver(fiber) ? returnedTagOf(fiber) : undefined,
          name: functionNameOf(fiber) || undefined,
          stateHooks: queuesOf(fiber).length,
          ...(typeof element === 'string' ? { stack: element } : { given: element }),
        }
      }),
  }
}

export type RawPlaces = ReturnType<typeof createRawPlaces>

const byAgent = new WeakMap<Agent, RawPlaces>()

/** All topics of an agent share one table. */
export function rawPlacesOf(agent: Agent): RawPlaces {
  if (!byAgent.has(agent)) byAgent.set(agent, createRawPlaces(agent))
  return byAgent.get(agent)!
}
