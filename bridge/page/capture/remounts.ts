// A mount that only takes the place of the same thing.
import { descend, isComponent, isElement, MEMO_WRAPPER, TEXT, type Fiber } from '../react/fiber.ts'
import { codeOf, componentAbove, keyOf, nameOf, sourceOf } from '../react/names.ts'
import type { Comparisons } from './comparisons.ts'
import type { SeenRender } from './seen-render.ts'
import { NEEDED, type Verdict } from './verdict.ts'

export interface Remount {
  /** The new element, which may be a host's that holds several components. */
  readonly element: Fiber
  readonly verdict: Verdict
  /** The same code has come under a type not seen before, as when a render calls `styled` or `lazy`. */
  readonly retyped?: boolean
}

const REKEYED: Verdict = {
  avoidable: false,
  findings: [{ fault: 'changing-key', names: [], likely: true }],
}

/** The children that a fiber has lost, by their keys, and by the places that they had. */
export function indexRemoved(removed: readonly Fiber[]): Map<string | number, Fiber> {
  const index = new Map<string | number, Fiber>()
  for (const fiber of removed) {
    index.set(fiber.index, fiber)
    if (fiber.key !== null) index.set(fiber.key, fiber)
  }
  return index
}

const withoutMemo = (fiber: Fiber): Fiber => (fiber.tag === MEMO_WRAPPER && fiber.child) || fiber

/** A mount that takes the place of the same code, which a component above defines anew in each render. */
function judgeRedefined(mounted: Fiber, removed: Fiber): Verdict {
  const [fiber, other] = [withoutMemo(mounted), withoutMemo(removed)]
  if (!isComponent(fiber) || !isComponent(other) || removed.key !== keyOf(fiber)) return NEEDED
  const code = codeOf(sourceOf(fiber))
  if (sourceOf(other) === sourceOf(fiber) || codeOf(sourceOf(other)) !== code) return NEEDED
  let definer = componentAbove(fiber)
  while (definer && !codeOf(sourceOf(definer)).includes(code, 1)) definer = componentAbove(definer)
  if (!definer) return NEEDED
  return { avoidable: false, findings: [{ fault: 'remount', names: [nameOf(definer).label], likely: true }] }
}

const seenTypes = new WeakSet<object>()

function isRetyped(mounted: Fiber, removed: Fiber): boolean {
  const [fiber, other] = [withoutMemo(mounted), withoutMemo(removed)]
  if (!isComponent(fiber) || !isComponent(other) || removed.key !== mounted.key) return false
  const [type, oldType] = [mounted.elementType, removed.elementType] as [object, object]
  if (type === oldType || codeOf(sourceOf(other)) !== codeOf(sourceOf(fiber))) return false
  // A type is noted once it has gone, since the rows of one commit may share the new one.
  seenTypes.add(oldType)
  return !seenTypes.has(type)
}

function textOf(top: Fiber): string {
  let text = ''
  function visit(fiber: Fiber): boolean {
    const isNode = isElement(fiber) || fiber.tag === TEXT
    if (isNode) text += (fiber.stateNode as Node | null)?.textContent
    return !isNode
  }
  if (visit(top)) descend(top, visit)
  return text
}

/** Whether an element differs from the one that it replaces in its key alone, and shows the same text. */
function isRekeyed(mounted: Fiber, removed: Fiber, comparisons: Comparisons): boolean {
  return (
    mounted.key !== null &&
    removed.key !== null &&
    removed.key !== mounted.key &&
    mounted.elementType === removed.elementType &&
    !!comparisons.compare('', removed.memoizedProps, mounted.memoizedProps) &&
    textOf(mounted) === textOf(removed)
  )
}

/** A key that is made from a state or a prop is the usual way to reset a component, so it gets no verdict. */
const spellsInput = (key: string, { inputs }: SeenRender): boolean =>
  inputs.some(
    ({ after }) =>
      Object(after) !== after &&
      key
        .split(/[^\w.]/)
        .concat(key)
        .includes(String(after)),
  )

export function findRemount(
  element: Fiber,
  removed: ReturnType<typeof indexRemoved>,
  around: SeenRender | undefined,
  comparisons: Comparisons,
): Remount | undefined {
  const namesake = removed.get(element.key ?? element.index)
  const verdict = namesake ? judgeRedefined(element, namesake) : NEEDED
  if (verdict !== NEEDED) return { element, verdict }
  if (namesake && isRetyped(element, namesake)) return { element, verdict, retyped: true }
  const replaced = removed.get(element.index)
  if (!replaced || !isRekeyed(element, replaced, comparisons)) return
  let deliberate = false
  for (let above = around; above && !deliberate; above = above.parent)
    deliberate = spellsInput(element.key!, above)
  return { element, verdict: deliberate ? NEEDED : REKEYED }
}
