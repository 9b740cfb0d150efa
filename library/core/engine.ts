import { Immer } from 'immer'
import { copyOf, isCollection, putChild, type Container } from './container.ts'

/** An instance of our own, so the app's immer settings and ours never meet. */
const immer = /* @__PURE__ */ new Immer({ autoFreeze: false })

/** The next version of a container, with new values under keys that it has. `base` is left as it is. */
export function revise(base: Container, edits: ReadonlyMap<unknown, unknown>): Container {
  const write = (target: Container): void => edits.forEach((value, key) => putChild(target, key, value))
  // Immer takes a Map only after `enableMapSet()`, which would switch it on for the whole app.
  if (!isCollection(base) && !edits.has('__proto__')) return immer.produce(base, write)
  const copy = copyOf(base)
  write(copy)
  return copy
}
