import { runningStopwatch } from '../time/running.ts'
import { guarded, keepFast, spyOn, stopSpying } from './accessor.ts'
import type { Fiber, FiberRoot } from './fiber.ts'
import { shadowListening } from './shadow-listening.ts'

/** Called inside React's commit, just before `root.current` becomes `finished`. */
export type CommitListener = (root: FiberRoot, finished: Fiber) => void

interface Watch {
  readonly listeners: Set<CommitListener>
  roots(): FiberRoot[]
  stop(): void
}

/** Observers share one accessor on each root, also those from another copy of the package. */
const WATCH = Symbol.for('storelens.commits.1')
const shared = globalThis as { [WATCH]?: Watch }
const CONTAINER_KEY = '__reactContainer$'
/** Our panel, and the overlay of Next.js in development: each is React, and neither is the app. */
const PANEL_HOST = '[data-storelens-panel], nextjs-portal'

/** Hears every commit of every React root in the document, present and future, until it is stopped. */
export function onCommit(listener: CommitListener): () => void {
  if (typeof document === 'undefined') return () => {}
  const watch = (shared[WATCH] ??= startWatch())
  watch.listeners.add(listener)
  return () => {
    if (!watch.listeners.delete(listener) || watch.listeners.size) return
    watch.stop()
    delete shared[WATCH]
  }
}

/** The app's roots, while somebody listens to commits. */
export const appRoots = (): FiberRoot[] =>
  shared[WATCH]?.roots().filter((root) => !inPanel(root.containerInfo)) ?? []

export function inPanel(node: Node | undefined): boolean {
  for (; node; node = (node.getRootNode() as ShadowRoot).host) {
    if ((node as Element).closest?.(PANEL_HOST)) return true
  }
  return false
}

function startWatch(): Watch {
  const listeners = new Set<CommitListener>()
  /** What has an accessor of ours, and on which property. All is held weakly. */
  const trapped = new Map<WeakRef<object>, string>()
  const collected = new FinalizationRegistry<WeakRef<object>>((ref) => trapped.delete(ref))
  const inheritedKeys = new Set<string>()
  // A test may have made only `window` and `document` global.
  const nodes = (document.defaultView ?? globalThis).Node.prototype as unknown as Record<string, unknown>

  function trap<Value>(target: object, key: string, value: Value, onSet: (value: Value) => void): void {
    if (!spyOn(target, key, value, { onSet })) return
    if (key === 'current') keepFast(target)
    const ref = new WeakRef(target)
    trapped.set(ref, key)
    collected.register(target, ref)
  }

  function watchRoot(fiber: Fiber | null): void {
    const root = fiber?.stateNode as FiberRoot | undefined
    if (!root?.current) return
    trap(root, 'current', root.current, (finished) => {
      const tell = (): void =>
        listeners.forEach((listener) => guarded(() => listener(root, finished), undefined))
      const stopwatch = runningStopwatch()
      if (stopwatch) guarded(() => stopwatch.work.aroundCommit(tell), undefined)
      else tell()
    })
  }

  // A container that is used again, or was a portal's target before, gets no listeners: only its key is set.
  function watchContainer(container: object, key: string, fiber: Fiber | null): void {
    trap(container, key, fiber, watchRoot)
    watchRoot(fiber)
    if (inheritedKeys.has(key)) return
    inheritedKeys.add(key)
    Object.defineProperty(nodes, key, {
      configurable: true,
      set(this: Node, value: Fiber | null) {
        watchContainer(this, key, value)
      },
    })
  }

  function examine(node: object): void {
    for (const key of Object.keys(node)) {
      if (key.startsWith(CONTAINER_KEY)) watchContainer(node, key, Reflect.get(node, key) as Fiber | null)
    }
  }

  function scan(tree: Document | ShadowRoot): void {
    examine(tree)
    for (const element of tree.querySelectorAll('*')) {
      examine(element)
      if (element.shadowRoot) scan(element.shadowRoot)
    }
  }

  // A new root marks its container and then listens on it.
  const unshadow = shadowListening(nodes, (node, type) => type === 'dragend' && examine(node))
  guarded(scan, document)

  return {
    listeners,
    roots: () =>
      [...trapped].flatMap(([ref, key]) => (key === 'current' && (ref.deref() as FiberRoot)) || []),
    stop() {
      for (const key of inheritedKeys) delete nodes[key]
      for (const [ref, key] of trapped) {
        const target = ref.deref()
        if (!target) continue
        stopSpying(target, key)
        if (key === 'current') keepFast(target)
      }
      unshadow()
    },
  }
}
