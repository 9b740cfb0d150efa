import { appRoots } from './commits.ts'
import { inDevelopmentBuild, isElement, type Fiber, type FiberRoot } from './fiber.ts'

const STRICT = 8
const FRAMES = 60
/** What React 18 and 19 call a render, and the effects' second run. Only a development build repeats, and it has names. */
const REPEATING = /\b(renderWithHooks|beginWork|invokeEffectsInDev|[dD]oubleInvokeEffects)/

/** Whether `StrictMode` is around the first element of a tree, and so as a rule around the app. */
function startsStrict(top: Fiber | null): boolean {
  for (let fiber = top; fiber && !isElement(fiber); fiber = fiber.child) if (fiber.mode & STRICT) return true
  return false
}

/** During the first render, only the alternate has children. */
const isStrict = ({ current }: FiberRoot): boolean =>
  inDevelopmentBuild(current) && (startsStrict(current) || startsStrict(current.alternate))

/** Whether the roots that may be at work now are under `StrictMode`. It finds none unless commits are being observed. */
export function underStrictMode(): boolean {
  const roots = appRoots().filter(({ current, pendingLanes }) => current.child || pendingLanes)
  const working = roots.filter(({ pendingLanes }) => pendingLanes)
  return roots.length > 0 && (working.length ? working : roots).every(isStrict)
}

/** Whether the running code is of the kinds that `StrictMode` runs twice. It costs a stack. */
export function inRepeatedWork(): boolean {
  const settings = Error as { stackTraceLimit?: number; prepareStackTrace?: unknown }
  const { stackTraceLimit, prepareStackTrace } = settings
  // The app's own formatter must not run for a stack of ours.
  if (prepareStackTrace) Reflect.set(Error, 'prepareStackTrace', undefined)
  if (stackTraceLimit !== undefined) Reflect.set(Error, 'stackTraceLimit', FRAMES)
  try {
    return REPEATING.test(new Error().stack ?? '')
  } finally {
    if (prepareStackTrace) Reflect.set(Error, 'prepareStackTrace', prepareStackTrace)
    if (stackTraceLimit !== undefined) Reflect.set(Error, 'stackTraceLimit', stackTraceLimit)
  }
}
