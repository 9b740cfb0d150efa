import { Immer } from 'immer'
import { copyOf, isCollection, putChild, type Container } from './container.ts'
import type { SmallMap } from './small-map.ts'

/** An instance of our own, so the app's immer settings and ours never meet. */
const immer = /* @__PURE__ */ new Immer({ autoFreeze: false })

/** Past this many, immer's proxy call for each edit costs more than all else that it does. */
const MANY_EDITS = 32

/** The next version of a container, with new values under keys that it has. `base` is left as it is. */
export function revise(base: Container, edits: SmallMap<unknown, unknown>): Container {
  // Immer takes a Map only after `enableMapSet()`, which would switch it on for the whole app.
  if (isCollection(base) || edits.has('__proto__') || edits.size > MANY_EDITS) {
    const copy = copyOf(base)
    edits.forEach((value, key) => putChild(copy, key, value))
    return copy
  }
  return immer.produce(base as Record<string, unknown>, (draft) => {
    edits.forEach((value, key) => (draft[key as string] = value))
  })
}
