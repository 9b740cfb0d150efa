import { childrenOf } from '../values/describe.ts'
import { fieldOf } from '../values/read.ts'
import { contextOf, descend, isComponent, PROVIDER, type Fiber } from './fiber.ts'

export const providedValue = (provider: Fiber): unknown => fieldOf(provider.memoizedProps, 'value')

/** A fiber's `return` may be the older of its parent's two fibers. */
const propsOf = (fiber: Fiber): unknown[] =>
  [fiber.memoizedProps, fiber.alternate?.memoizedProps].filter(Boolean)

/** The props of the elements that some props have as their `children`. */
function childProps(props: unknown): unknown[] {
  const children = fieldOf(props, 'children')
  const elements = Array.isArray(children) ? childrenOf(children, Infinity).map(([, one]) => one) : [children]
  return elements.map((element) => fieldOf(element, 'props'))
}

/** The component that wrote a provider's element. Those between have only passed it on as their `children`. */
export function writerOf(provider: Fiber): Fiber | null {
  const carriers = new Set(propsOf(provider))
  for (let fiber = provider.return; fiber; fiber = fiber.return) {
    const own = propsOf(fiber)
    if (own.flatMap(childProps).some((props) => carriers.has(props)))
      own.forEach((props) => carriers.add(props))
    else if (isComponent(fiber)) return fiber
  }
  // The root's own element was written outside any component.
  return null
}

/** Each provider under a root, outermost first, with the components that read its value. */
export function providersUnder(root: Fiber): Map<Fiber, Fiber[]> {
  const found = new Map<Fiber, Fiber[]>()
  const nearest = new Map<object, Fiber[] | undefined>()
  function visit(fiber: Fiber): boolean {
    for (let read = fiber.dependencies?.firstContext; read; read = read.next) {
      const readers = nearest.get(read.context)
      if (readers && readers.at(-1) !== fiber) readers.push(fiber)
    }
    if (fiber.tag !== PROVIDER) return true
    const context = contextOf(fiber)
    const [outer, readers] = [nearest.get(context), []]
    found.set(fiber, readers)
    nearest.set(context, readers)
    descend(fiber, visit)
    nearest.set(context, outer)
    return false
  }
  descend(root, visit)
  return found
}

/** Visits the providers that a commit may have given a value. */
export function visitCommittedProviders(root: Fiber, visit: (provider: Fiber) => void): void {
  const hasNewChildren = (fiber: Fiber): boolean => fiber.child !== fiber.alternate?.child
  if (!hasNewChildren(root)) return
  descend(root, (fiber) => {
    if (fiber.tag === PROVIDER) visit(fiber)
    return hasNewChildren(fiber)
  })
}
