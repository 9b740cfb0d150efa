import { isObject, isPromise, ownValue } from '../values/read.ts'
import { CLASS, firstHook, type Fiber } from './fiber.ts'

export const UNNAMED_RENDERER = 'another React renderer'
const THREE_FIBER = 'react-three-fiber'

/** Every renderer introduces itself to the hook of React DevTools, where that is installed. */
export function introducedRenderers(): string[] {
  const renderers: unknown = Object(Reflect.get(globalThis, '__REACT_DEVTOOLS_GLOBAL_HOOK__')).renderers
  if (!(renderers instanceof Map)) return []
  return [...renderers.values()].flatMap((renderer) => {
    const name: unknown = Object(renderer).rendererPackageName
    if (typeof name !== 'string' || /^react-(dom|server-dom)/.test(name)) return []
    return name === '@react-three/fiber' ? THREE_FIBER : name
  })
}

/** The renderer whose root this is, unless that is React DOM. */
function rendererOf(value: unknown): string | undefined {
  if (!isObject(value) || isPromise(value)) return
  const has = (key: string): boolean => Object.hasOwn(value, key)
  // react-three-fiber hides its root behind three functions.
  if (has('configure') && has('render') && has('unmount')) return THREE_FIBER
  if (!has('containerInfo') || !has('pendingLanes')) return
  return 'nodeType' in Object(ownValue(value, 'containerInfo')) ? undefined : UNNAMED_RENDERER
}

/** A component that hosts another renderer keeps its root in a ref, a state, a memo or a field. */
function keptBy(fiber: Fiber): unknown[] {
  if (fiber.tag === CLASS) {
    const instance = fiber.stateNode as object
    return Object.keys(instance).map((key) => ownValue(instance, key))
  }
  const kept: unknown[] = []
  for (let hook = firstHook(fiber); hook; hook = hook.next) {
    const state = hook.memoizedState
    if (hook.queue) kept.push(state)
    else if (isObject(state) && !isPromise(state))
      kept.push(ownValue(state, Array.isArray(state) ? 0 : 'current'))
  }
  return kept
}

/** The other renderers that a component has started. */
export function renderersStartedBy(fiber: Fiber): string[] {
  return keptBy(fiber).flatMap((value) => {
    try {
      return rendererOf(value) ?? []
    } catch {
      return [] // A revoked Proxy.
    }
  })
}
