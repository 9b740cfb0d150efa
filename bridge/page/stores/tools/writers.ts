import { cannot, IGNORED, type Writer } from '../driver.ts'
import { isRecord } from '../../values/read.ts'
import { importOf, jumpOf, messageOf, type Ask, type Message } from '../messages.ts'
import type { Action } from '../options.ts'

type Values = Record<string, unknown>

/** The action that a name and typed-in arguments stand for: an object gives its fields, anything else the payload. */
export const actionOf = (type: string, args: readonly unknown[]): Action => ({
  ...(isRecord(args[0]) ? args[0] : args.length ? { payload: args[0] } : {}),
  type,
})

/**
 * Sends a message, and throws unless somebody reads its content. A log-only connection has no listener, and NgRx passes
 * over all until its own monitor has started it. A listener that reads too late gets `late`.
 */
function deliver(ask: Ask, message: Message, content: 'state' | 'payload', late = message[content]): void {
  let text = message[content]
  let read = false
  ask(Object.defineProperty(message, content, { get: () => ((read = true), text) }))
  if (read) return
  text = late
  throw IGNORED
}

/** Any library that we do not know. It gets what Redux DevTools would send, which is JSON. */
export const jsonWriter = (ask: Ask): Writer => ({
  write: (state, _, from) => deliver(ask, jumpOf(JSON.stringify(state)), 'state', JSON.stringify(from)),
  dispatch: (type, args) => deliver(ask, messageOf(actionOf(type, args)), 'payload'),
})

/** jotai's `useAtomDevtools`, which sets its atom to each imported state but the first. */
export const atomWriter = (ask: Ask): Writer => ({
  write: (state) => ask(importOf(state, state)),
  actionNames: () => ['set'],
  dispatch: (name, [value], set) => (name === 'set' ? set(value) : cannot('an atom has one action, "set".')),
})

/** jotai's `useAtomsDevtools`, which keeps its own snapshots and goes back to one by the number that it sent. */
export function atomsWriter(ask: Ask, snapshotIds: WeakMap<object, number>): Writer {
  const refuse = (): never =>
    cannot('useAtomsDevtools takes no new values. Use useAtomDevtools for the atom to set.')
  return {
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
