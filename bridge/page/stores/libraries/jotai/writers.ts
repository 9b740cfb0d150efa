import { cannot, type Writer } from '../../foreign/types.ts'
import { importOf, jumpOf, type Ask } from '../../redux-devtools/messages.ts'

type Values = Record<string, unknown>

/** jotai's `useAtomDevtools`, which sets its atom to each imported state but the first. */
export const atomWriter = (ask: Ask): Writer => ({
  write: (state) => ask(importOf(state, state)),
  actionNames: () => ['set'],
  dispatch: (name, [value], set) => (name === 'set' ? set(value) : cannot('an atom has one action, "set".')),
})

/** jotai's `useAtomsDevtools`, which keeps its own snapshots and goes back to one by the number that it sent. */
export function atomsWriter(ask: Ask, actionIds: WeakMap<object, number>): Writer {
  const refuse = (): never =>
    cannot('useAtomsDevtools takes no new values. Use useAtomDevtools for the atom to set.')
  return {
    write(state, _, from) {
      const id = actionIds.get(state as object) ?? refuse()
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
