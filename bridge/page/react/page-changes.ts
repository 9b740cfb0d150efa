// What a commit changed on the page. Only this file of the capture assumes that the host is the DOM.
import { isPlain, isObject, ownValue } from '../values/read.ts'
import { isElement, OFFSCREEN, RENDERED, TEXT, type Fiber } from './fiber.ts'

type Props = Record<string, unknown>

const isText = (value: unknown): boolean =>
  typeof value === 'string' || typeof value === 'number' || typeof value === 'bigint'

/** As React compares `style` and `dangerouslySetInnerHTML`: one level deep. */
function fieldsDiffer(before: unknown, after: unknown): boolean {
  if (!isObject(before) || !isObject(after) || !isPlain(after)) return true
  const keys = Object.keys(after)
  return (
    keys.length !== Object.keys(before).length ||
    keys.some((key) => !Object.is(ownValue(before, key), ownValue(after, key)))
  )
}

/** Handlers and refs show nothing, and children that are no text have fibers of their own. */
function attributesDiffer({ memoizedProps, child }: Fiber, before: Props, mayLookInside: boolean): boolean {
  const after = memoizedProps as Props
  for (const name in after) {
    const [old, now] = [before[name], after[name]]
    if (Object.is(old, now) || name === 'ref' || typeof now === 'function' || typeof old === 'function')
      continue
    if (
      name === 'children' ? !child && (isText(now) || isText(old)) : !mayLookInside || fieldsDiffer(old, now)
    )
      return true
  }
  for (const name in before)
    if (!(name in after) && before[name] != null && typeof before[name] !== 'function') return true
  return false
}

/** Whether a fiber with a new list of children has gained, lost, moved or changed one that is on the page. */
export function changedPage(parent: Fiber, mayLookInside: boolean): boolean {
  const old = parent.alternate
  if (parent.deletions) return true
  if (parent.tag === OFFSCREEN && old && !old.memoizedState !== !parent.memoizedState) return true
  // React has only copied the children, on its way to an update further down.
  if (old && old.memoizedProps === parent.memoizedProps && !(parent.flags & RENDERED)) return false
  for (let fiber = parent.child; fiber; fiber = fiber.sibling) {
    const { alternate, tag, memoizedProps } = fiber
    const isNode = tag === TEXT || isElement(fiber)
    if (!alternate ? isNode : alternate.index !== fiber.index) return true
    if (!alternate || alternate.memoizedProps === memoizedProps) continue
    if (tag === OFFSCREEN && !alternate.memoizedState !== !fiber.memoizedState) return true
    if (isNode && (tag === TEXT || attributesDiffer(fiber, alternate.memoizedProps as Props, mayLookInside)))
      return true
  }
  return false
}
