import { actionOf, cannot, type Driver } from './foreign-store.ts'
import { importOf, jumpOf, messageOf, type Ask } from './messages.ts'

type Values = Record<string, unknown>

/** Any library that we do not know. It gets what Redux DevTools would send, which is JSON. */
export const jsonDriver = (ask: Ask): Driver => ({
  library: 'other',
  write: (state) => ask(jumpOf(JSON.stringify(state))),
  dispatch: (type, args) => ask(messageOf(actionOf(type, args))),
})

/** jotai's `useAtomDevtools`, which sets its atom to each imported state but the first. */
export const atomDriver = (ask: Ask): Driver => ({
  library: 'jotai',
  write: (state) => ask(importOf(state, state)),
  isEcho: Object.is,
  actionNames: () => ['set'],
  dispatch: (name, [value], set) => (name === 'set' ? set(value) : cannot('an atom has one action, "set".')),
})

/** jotai's `useAtomsDevtools`, which keeps its own snapshots and goes back to one by the number that it sent. */
export function atomsDriver(ask: Ask, snapshotIds: WeakMap<object, number>): Driver {
  const refuse = (): never =>
    cannot('useAtomsDevtools takes no new values. Use useAtomDevtools for the atom to set.')
  return {
    library: 'jotai',
    write(state, _, from) {
      const id = snapshotIds.get(state as object) ?? refuse()
      const [wanted, now] = [state, from].map((each) => (each as { values: Values }).values) as [
        Values,
        Values,
      ]
      // After a jump that changed nothing, it would take the app's next change for the jump and not send it.
      if (Object.keys(wanted).some((atom) => atom in now && !Object.is(wanted[atom], now[atom])))
        ask(jumpOf('{}', id))
    },
    actionNames: () => [],
    dispatch: refuse,
  }
}
