import { appRoots } from './commits.ts'
import { descend, firstHook, fits, isComponent, isElement, type Fiber, type Hook } from './fiber.ts'
import { isStoreHook, readAtomHook, readStoreHook, type StoreHook } from './hooks.ts'

/** Whether the page has React, and one that we can read. It finds none unless commits are being observed. */
export function findReact(): 'found' | 'unreadable' | 'none' {
  const roots = appRoots()
  if (roots.some((root) => fits(root.current))) return 'found'
  if (roots.length) return 'unreadable'
  // React 16 and older mark a container in another way.
  const elements = typeof document === 'undefined' ? [] : document.querySelectorAll('*')
  for (const element of elements) if (Object.hasOwn(element, '_reactRootContainer')) return 'unreadable'
  return 'none'
}

/** The components on the page that pass a test. It finds none unless commits are being observed. */
export function mountedComponents(wanted: (fiber: Fiber) => boolean): Fiber[] {
  const found: Fiber[] = []
  for (const root of appRoots()) {
    descend(root.current, (fiber) => {
      if (isComponent(fiber) && wanted(fiber)) found.push(fiber)
    })
  }
  return found
}

export function storeHooksOf(fiber: Fiber): StoreHook[] {
  const found: StoreHook[] = []
  for (let hook = firstHook(fiber), before: Hook | undefined; hook; before = hook, hook = hook.next) {
    if (isStoreHook(hook)) found.push(readStoreHook(fiber, hook, before, hook.memoizedState))
  }
  return found
}

/** jotai's hooks, which are reducers. */
export function atomHooksOf(fiber: Fiber): StoreHook[] {
  const found: StoreHook[] = []
  for (let hook = firstHook(fiber); hook; hook = hook.next) {
    const atom = readAtomHook(hook)
    if (atom) found.push(atom)
  }
  return found
}

/** The outermost elements that a component draws. */
export function elementsOf(component: Fiber): Element[] {
  const elements: Element[] = []
  descend(component, (fiber) => {
    if (isElement(fiber) && fiber.stateNode instanceof Element) elements.push(fiber.stateNode)
    return !isElement(fiber)
  })
  return elements
}
