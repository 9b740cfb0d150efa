import { MESSAGE_BYTES, MESSAGE_LENGTH } from './limits.ts'
import {
  anything,
  array,
  boolean,
  count,
  literal,
  object,
  optional,
  string,
  union,
  type Infer,
  type Shape,
} from './shape.ts'

/** Raised only when an older peer would misread a message. New tables, fields and commands need no raise. */
export const PROTOCOL_VERSION = 1

/**
 * What travels, in every version. The message is JSON text, so it has no cycles, its size is plain, and a
 * relay passes it on unread.
 */
export const envelope = object({ storelens: count, to: literal('agent', 'panel'), json: string })
export type Envelope = Infer<typeof envelope>

export const panelMessage = union(
  /** `packed` says that this panel reads packed commits, which the first release does not. */
  object({ type: literal('hello', 'bye'), panel: string, packed: optional(boolean) }),
  object({ type: literal('request'), panel: string, id: count, command: string, input: anything }),
)
export type PanelMessage = Infer<typeof panelMessage>

const tableUpdate = object({
  table: string,
  /** New rows, and rows that replace those with their id. */
  rows: array(anything),
  removed: array(count),
  /** For a log: the agent no longer has the rows with a lower id. */
  clearedBefore: optional(count),
  /** How many rows are left out in all: a log's oldest, or those that a full table has no room for. */
  omitted: count,
})
export type TableUpdate = Infer<typeof tableUpdate>

export const agentMessage = union(
  /** The answer to a hello. It replaces all that the panel holds of this page load. */
  object({
    type: literal('snapshot'),
    page: string,
    seq: count,
    commands: array(string),
    updates: array(tableUpdate),
  }),
  object({ type: literal('batch'), page: string, seq: count, updates: array(tableUpdate) }),
  object({ type: literal('reply'), panel: string, id: count, output: anything, error: optional(string) }),
)
export type AgentMessage = Infer<typeof agentMessage>

export const seal = (to: Envelope['to'], message: AgentMessage | PanelMessage): Envelope => ({
  storelens: PROTOCOL_VERSION,
  to,
  json: JSON.stringify(message),
})

/** An update whose rows are JSON already, because each had to be measured. */
export type WrittenUpdate = Omit<TableUpdate, 'rows'> & { rows: string[] }

const withList = (fields: object, name: string, items: string[]): string =>
  `${JSON.stringify(fields).slice(0, -1)},"${name}":[${items.join()}]}`

/** Seals a snapshot or a batch without writing its rows a second time. */
export function sealUpdates(
  heading: { type: 'snapshot' | 'batch'; page: string; seq: number; commands?: string[] },
  updates: WrittenUpdate[],
): Envelope {
  const written = updates.map(({ rows, ...rest }) => withList(rest, 'rows', rows))
  return { storelens: PROTOCOL_VERSION, to: 'panel', json: withList(heading, 'updates', written) }
}

/** The port writes the envelope as JSON once more, in UTF-8, where one character can take three bytes. */
export function isTooLarge(sealed: Envelope): boolean {
  const { length } = sealed.json
  if (length * 3 < MESSAGE_BYTES) return false
  return length > MESSAGE_LENGTH || new Blob([JSON.stringify(sealed)]).size > MESSAGE_BYTES
}

/** The message in an envelope of this version, or `undefined` if it is too long or malformed. */
export function unseal<Message>({ json }: Envelope, shape: Shape<Message>): Message | undefined {
  try {
    const message: unknown = json.length <= MESSAGE_LENGTH && JSON.parse(json)
    return shape(message) ? message : undefined
  } catch {
    return undefined
  }
}
