import * as React from 'react'
import {
  Dependency,
  KEYS,
  WHOLE,
  childOf,
  formatPath,
  isContainer,
  warnOnce,
  type Container,
  type Keys,
  type ReadTracker,
  type Source,
} from '../core/internal.ts'

interface Dispatcher {
  useState: unknown
  useEffect: unknown
}

/** Outside a render, React 19 and 18 both have one function for every hook: the one that throws. */
function isRendering(): boolean {
  const exported: Record<string, { H?: Dispatcher; ReactCurrentDispatcher?: { current?: Dispatcher } }> = {
    ...(React as object),
  }
  const dispatcher =
    exported.__CLIENT_INTERNALS_DO_NOT_USE_OR_WARN_USERS_THEY_CANNOT_UPGRADE?.H ??
    exported.__SECRET_INTERNALS_DO_NOT_USE_OR_YOU_WILL_BE_FIRED?.ReactCurrentDispatcher?.current
  return !!dispatcher && dispatcher.useState !== dispatcher.useEffect
}

/** The path by which a render came to an object. */
function findPath(tracker: ReadTracker, root: Container, sought: Container): Keys | undefined {
  const paths = new Map<unknown, Keys>([[root, []]])
  for (const [data, path] of paths) {
    if (data === sought) return path
    const handler = tracker.proxies?.get(data as object)
    // After a change in an object that was read whole, the component renders again anyway.
    if (handler?.whole) continue
    handler?.readKeys?.forEach((_, key) => {
      const child = childOf(data as Container, key)
      if (!paths.has(child)) paths.set(child, [...path, key])
    })
  }
}

/**
 * For development. Warns when a handler or an effect is the first to read a part of a view's object, and that part
 * has changed since the render. A child's late render needs no warning, since it is repeated with the new value.
 */
export function warnOfOldValue(
  source: Source,
  rendered: Container,
  tracker: ReadTracker,
  data: Container,
  read: unknown,
): void {
  const state = source.part?.state() ?? source.current()
  if (state === rendered || isRendering()) return
  const holderPath = findPath(tracker, rendered, data)
  if (!holderPath) return
  const isKey = read !== KEYS && read !== WHOLE
  // Taking an object is not yet a read of anything in it.
  if (isKey && isContainer(childOf(data, read))) return
  const path = isKey ? [...holderPath, read] : holderPath
  if (!new Dependency(source, path, rendered, read === KEYS).differsIn(state)) return
  warnOnce(
    `a handler or an effect read "${formatPath(path)}" of ${source.part?.name ?? source.label} from an object that ` +
      'was taken during an earlier render, and got an old value. Read it from the top of the view, or with `store.get`.',
  )
}
