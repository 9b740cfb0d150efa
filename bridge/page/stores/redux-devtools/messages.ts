/** What Redux DevTools sends to the libraries that connect to it. */
export interface Message {
  type: 'DISPATCH' | 'ACTION'
  payload: unknown
  state?: string
}

/** Sends a library a message, and returns the state that it passed to `init` in answer. */
export type Ask = (message: Message) => unknown

/** Libraries answer this with their current state, and change nothing. */
export const COMMIT: Message = { type: 'DISPATCH', payload: { type: 'COMMIT' } }

/** The one message whose states are not JSON text, so that Maps, Dates and functions arrive as they are. */
export const importOf = (...states: unknown[]): Message => ({
  type: 'DISPATCH',
  payload: { type: 'IMPORT_STATE', nextLiftedState: { computedStates: states.map((state) => ({ state })) } },
})

export const jumpOf = (state: string, actionId?: number): Message => ({
  type: 'DISPATCH',
  payload: { type: 'JUMP_TO_ACTION', actionId },
  state,
})

export const messageOf = (action: unknown): Message => ({ type: 'ACTION', payload: JSON.stringify(action) })

/** A library at the other end of a connection. It says nothing of itself. */
export interface Peer {
  ask: Ask
  /** What `connect` gave it, and it may have added to. */
  connection: object
  /** Whether its listeners' code has a text. Those that it compares and prints survive minifying. */
  sourceHas(text: string): boolean
  /** For each state that it sent, the number that was its action. */
  actionIds: WeakMap<object, number>
}
