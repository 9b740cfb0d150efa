import { IGNORED, type Writer } from '../foreign/types.ts'
import { isRecord } from '../../values/read.ts'
import { jumpOf, messageOf, type Ask, type Message } from './messages.ts'
import type { Action } from './options.ts'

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
