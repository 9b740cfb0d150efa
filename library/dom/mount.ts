import {
  KEYS,
  ReadTracker,
  WHOLE,
  activeTracker,
  addCleanup,
  anyChanged,
  createScope,
  inScope,
  runCleanups,
  startEffect,
  track,
  untracked,
  type Cleanups,
  type Dependency,
} from '../core/internal.ts'

/** The options of `mount`. */
export interface MountOptions {
  /** While it returns something falsy, the element keeps what it shows. */
  when?: () => unknown
}

type Content = Node | string | null | undefined | void

function resolve(target: ParentNode | string | null): ParentNode | null {
  if (target === null) return null
  const element = typeof target === 'string' ? globalThis.document?.getElementById(target) : target
  if (element?.replaceChildren) return element
  throw new TypeError(
    typeof target === 'string'
      ? `storelens: mount found no element with the id "${target}".`
      : `storelens: mount needs an element, an id or null, not ${String(target)}.`,
  )
}

function place(element: ParentNode, content: Content): void {
  // Putting a node back where it is would cost it its focus and its scroll position.
  if (element.firstChild === content && element.lastChild === content) return
  if (content === null || content === undefined) element.replaceChildren()
  else element.replaceChildren(content)
}

/**
 * Puts what `render` returns into an element, now and whenever something that it read changes. The target may be an
 * element's id, or `null` for nowhere. Returns the function that stops it.
 *
 * @example
 * mount('total', () => `${cart.state.total} €`)
 */
export function mount(
  target: ParentNode | string | null,
  render: () => Content,
  { when }: MountOptions = {},
): () => void {
  const element = resolve(target)
  /** What the last render started, which lives for as long as its content is shown. */
  const started: Cleanups = new Set()
  let drawnFrom: Dependency[] | undefined

  function draw(): void {
    const reads = new ReadTracker('write')
    try {
      runCleanups(started)
      const content = track(reads, () => inScope(started, render))
      if (element) place(element, content)
    } finally {
      drawnFrom = reads.dependencies()
    }
  }

  function run(): void {
    try {
      if (!when || when()) untracked(() => (!drawnFrom || anyChanged(drawnFrom)) && draw())
    } finally {
      // Also while `when` refuses, the mount follows what the content was drawn from.
      for (const { source, path, keysOnly } of drawnFrom ?? []) {
        activeTracker!.noteAt(source, path, keysOnly ? KEYS : WHOLE)
      }
    }
  }

  const label = typeof target === 'string' ? `#${target}` : render.name
  return createScope(() => {
    addCleanup(() => runCleanups(started))
    startEffect(run, 'mount', label)
  }).dispose
}
