import type { HookFacts } from '../../../../../library/probe/foreign.ts'
import { fieldOf } from '../../../values/read.ts'
import { codeOf } from '../../../react/names.ts'
import type { FindableLibrary, FinderContext, FoundStore } from '../../finder/types.ts'
import { ABSENT, createKeyedStore } from '../../foreign/keyed-store.ts'
import { dependenciesOf } from '../../finder/shapes.ts'
import { readAtomHook } from '../../../react/hooks.ts'
import { firstHook, type Fiber } from '../../../react/fiber.ts'

/** jotai's own `toString` gives `atom7`, by the order in which the app made its atoms. Any other is the app's code. */
const JOTAI_TO_STRING = /^(toString|function[^(]*)\(\)\s*\{\s*return([^}]*\.debugLabel\b|\s*[\w$]+;?\s*\}$)/

function labelOf(atom: object): string {
  const [label, toString] = [fieldOf(atom, 'debugLabel'), fieldOf(atom, 'toString')]
  if (label && typeof label === 'string') return label
  return JOTAI_TO_STRING.test(codeOf(toString)) ? String((toString as () => string).call({})) : 'atom'
}

/**
 * Shows the atoms that components read, with the values that their hooks hold. The store itself is never asked: to
 * subscribe to an atom would mount it, and to get one may run its read function.
 */
function followAtoms(jotaiStore: object, { registry, isConnected }: FinderContext): FoundStore | undefined {
  if (isConnected(jotaiStore)) return
  const atoms = new Map<object, { key: string; users: number }>()
  const keys = new WeakMap<object, string>()
  const namesakes = new Map<string, number>()
  /** By hook. One that lags behind the others, in a transition, must not turn the atom back. */
  const lastValues = new WeakMap<object, unknown>()

  function keyOf(atom: object): string {
    if (keys.has(atom)) return keys.get(atom)!
    const label = labelOf(atom)
    const count = (namesakes.get(label) ?? 0) + 1
    if (!/^atom\d+$/.test(label)) namesakes.set(label, count)
    const key = count > 1 ? `${label}#${count}` : label
    keys.set(atom, key)
    return key
  }

  function see({ jotai, identity, value }: HookFacts): string | undefined {
    const key = jotai?.store === jotaiStore ? atoms.get(jotai.atom)?.key : undefined
    if (key === undefined || (lastValues.has(identity!) && Object.is(lastValues.get(identity!), value)))
      return key
    lastValues.set(identity!, value)
    store.put(key, value, 'update')
    return key
  }

  function drop(atom: object): void {
    store.put(keyOf(atom), ABSENT)
    atoms.delete(atom)
  }

  const store = createKeyedStore(
    { name: 'atoms', library: 'jotai', lateChanges: true },
    (hook) => {
      // A render may be explained before the finder has gone through its commit.
      const key = see(hook)
      return key === undefined ? undefined : { paths: [[key]] }
    },
    registry,
  )

  return {
    addUser({ hook }) {
      const { jotai, value } = hook!
      const known = atoms.get(jotai!.atom)
      if (known) known.users++
      else if (!isConnected(jotai!.atom)) {
        const key = keyOf(jotai!.atom)
        atoms.set(jotai!.atom, { key, users: 1 })
        store.put(key, value)
      }
    },
    removeUser({ hook }) {
      const { atom } = hook!.jotai!
      const known = atoms.get(atom)
      if (known && !--known.users) drop(atom)
    },
    see: ({ hook }) => void see(hook!),
    settle: () => (atoms.size ? store.settle() : store.dispose()),
    isListedElsewhere() {
      for (const atom of atoms.keys()) if (isConnected(atom)) drop(atom)
      return isConnected(jotaiStore)
    },
    dispose: store.dispose,
  }
}

/** The atoms and stores that a component's `useAtomDevtools` and `useAtomsDevtools` have connected to Redux DevTools. */
function connectedBy(fiber: Fiber): object[] {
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

export const jotai: FindableLibrary = {
  name: 'jotai',
  connectedBy,
  inHook(given) {
    const hook = readAtomHook(given)
    if (!hook) return
    const { store, atom } = hook.jotai!
    return { store, part: atom, hook, follow: (context) => followAtoms(store, context) }
  },
}
