import {
  KEYS,
  WHOLE,
  childOf,
  contentsOf,
  formatPath,
  isContainer,
  keysOf,
  pathTo,
  readPath,
  activeTracker,
  type Keys,
  type StoreCore,
  type WriteObserver,
} from '../core/internal.ts'
import { isObject, sameValue } from '../merging/same-value.ts'

// Until a store has its stored or shared state, it holds defaults. `token = null` then changes nothing and makes no
// patch, and yet it has to win over the token that is on its way.

/** The paths at which the app has written, and whose value is to stay as the app left it. */
export interface EarlyWrites {
  /** By their spelling. */
  readonly paths: Map<string, Keys>
  stop(): void
}

type Listener = (path: Keys) => void

const listenersByStore = new WeakMap<StoreCore, Set<Listener>>()

function createObserver(core: StoreCore, listeners: Set<Listener>): WriteObserver {
  /** Which call last went through a container, as a spread or a `filter` does. */
  const copiedBy = new WeakMap<object, object>()
  const tell: Listener = (path) => listeners.forEach((listener) => listener(path))

  function assigned(path: Keys, value: unknown): void {
    // Any other container may be an edited copy of the default, so only the patches say what was meant.
    if (!isContainer(value) || !keysOf(value).length || sameValue(value, readPath(core.shown, path)))
      tell(path)
  }

  return {
    read(call, draft, key) {
      if (!activeTracker && (key === KEYS || key === WHOLE)) copiedBy.set(draft, call)
    },
    write(call, draft, key, value) {
      const { path, exact } = pathTo(draft)
      // An object that is a Map's key or a Set's member is another object in the stored state.
      if (!exact || key === undefined || isObject(key)) return
      if (key === WHOLE) tell(path)
      else if (copiedBy.get(childOf(contentsOf(draft), key) as object) !== call)
        assigned([...path, key], value)
    },
    setState(part, given) {
      if (typeof given === 'function' && given.length) return
      for (const [key, value] of Object.entries(part)) assigned([key], value)
    },
    reset: () => tell([]),
  }
}

/** Lists the app's writes, also those that change nothing, and calls `onWrite` in the middle of each. */
export function watchEarlyWrites(core: StoreCore, onWrite: Listener): EarlyWrites {
  const listeners = listenersByStore.get(core) ?? new Set()
  const listener: Listener = (path) => {
    const name = formatPath(path)
    if (!writes.paths.has(name)) core.editor.journal?.push(() => writes.paths.delete(name))
    writes.paths.set(name, path)
    onWrite(path)
  }
  const writes: EarlyWrites = {
    paths: new Map(),
    stop() {
      listeners.delete(listener)
      if (!listeners.size) core.observer = undefined
    },
  }
  listenersByStore.set(core, listeners.add(listener))
  core.observer ??= createObserver(core, listeners)
  return writes
}
