import { firstHook, type Fiber } from './fiber.ts'
import { readAtomHook, type StoreHook } from './hooks.ts'
import { dependenciesOf } from './store-sightings.ts'
import { fieldOf } from '../values/read.ts'

export function atomHooksOf(fiber: Fiber): StoreHook[] {
  const found: StoreHook[] = []
  for (let hook = firstHook(fiber); hook; hook = hook.next) {
    const atom = readAtomHook(hook)
    if (atom) found.push(atom)
  }
  return found
}

/** The atoms and stores that a component's `useAtomDevtools` and `useAtomsDevtools` have connected to Redux DevTools. */
export function connectedAtomsOf(fiber: Fiber): object[] {
  const found: object[] = []
  let store: unknown
  for (let hook = firstHook(fiber); hook; hook = hook.next) {
    if (hook.queue) continue
    const [dependency] = dependenciesOf(hook.memoizedState)
    if (typeof fieldOf(dependency, 'sub') === 'function') store = dependency
    // Both keep their connection in a ref. The first has its atom in the next effect, the second its store in a callback before.
    if (typeof fieldOf(fieldOf(hook.memoizedState, 'current'), 'shouldInit') !== 'boolean') continue
    const atom = (fieldOf(hook.next?.memoizedState, 'deps') as unknown[] | undefined)?.[0]
    if (atom ?? store) found.push((atom ?? store) as object)
  }
  return found
}
