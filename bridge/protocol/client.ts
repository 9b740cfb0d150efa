import type { Command } from './command.ts'
import { MESSAGE_BYTES, MESSAGE_LENGTH } from './limits.ts'
import { agentMessage, isTooLarge, PROTOCOL_VERSION, seal, unseal, type TableUpdate } from './messages.ts'
import { unpackCommit } from './packed-commit.ts'
import {
  commands,
  tables,
  type CommandName,
  type Input,
  type Output,
  type Row,
  type TableName,
} from './topics.ts'
import type { Frame } from './transport.ts'

/** News of one table, with rows that have been checked. */
export type Update = {
  [Name in TableName]: Omit<TableUpdate, 'table' | 'rows'> & { table: Name; rows: Row<Name>[] }
}[TableName]

export interface ClientListener {
  /** Replaces all that is held of this page load. `commands` are those that the agent's release has. */
  snapshot(snapshot: { page: string; commands: string[]; updates: Update[] }): void
  batch(updates: Update[]): void
  /** The two sides have no version in common, and this one has to be updated. */
  outdated(side: 'panel' | 'agent'): void
}

export interface Client {
  /** Rejects with the agent's reason, or when the frame goes away. */
  request<Name extends CommandName>(command: Name, input: Input<Name>): Promise<Output<Name>>
  close(): void
}

interface Waiting {
  command: Command
  resolve(output: never): void
  reject(error: Error): void
}

/** Tables of a later release are passed over, and a malformed row counts as left out. */
export function checkUpdates(updates: TableUpdate[]): Update[] {
  return updates.flatMap((update) => {
    if (!Object.hasOwn(tables, update.table)) return []
    const sent = update.table === 'commits' ? update.rows.map(unpackCommit) : update.rows
    const rows = sent.filter((row) => tables[update.table as TableName](row))
    return { ...update, rows, omitted: update.omitted + update.rows.length - rows.length } as Update
  })
}

/** The panel's end of the protocol: says hello, checks what arrives, and starts afresh after a gap. */
export function connect({ panel, transport }: Frame, listener: ClientListener): Client {
  const waiting = new Map<number, Waiting>()
  let lastRequest = 0
  let closed = false
  /** Unset while a snapshot is awaited. */
  let position: { page: string; seq: number } | undefined

  function hello(): void {
    position = undefined
    transport.send(seal('agent', { type: 'hello', panel, packed: true }))
  }

  const stopListening = transport.listen((envelope) => {
    if (envelope.storelens !== PROTOCOL_VERSION) {
      return listener.outdated(envelope.storelens > PROTOCOL_VERSION ? 'panel' : 'agent')
    }
    const message = unseal(envelope, agentMessage)
    if (message?.type === 'snapshot') {
      const { page, seq, commands } = message
      position = { page, seq }
      listener.snapshot({ page, commands, updates: checkUpdates(message.updates) })
    } else if (message?.type === 'batch' && position) {
      if (message.page === position.page && message.seq === ++position.seq) {
        listener.batch(checkUpdates(message.updates))
      } else hello()
    } else if (message?.type === 'reply' && message.panel === panel) {
      const request = waiting.get(message.id)
      waiting.delete(message.id)
      if (message.error !== undefined) request?.reject(new Error(message.error))
      else if (request?.command.output?.(message.output) === false) {
        request.reject(new Error('storelens: the page sent a malformed reply.'))
      } else request?.resolve(message.output as never)
    }
  })
  hello()

  const gone = (): Error => new Error('storelens: the page is no longer connected.')
  return {
    request: (command, input) =>
      new Promise((resolve, reject) => {
        if (closed) throw gone()
        const id = ++lastRequest
        const envelope = seal('agent', { type: 'request', panel, id, command, input })
        if (isTooLarge(envelope)) {
          throw new Error(
            `storelens: a message may have ${MESSAGE_LENGTH} characters and ${MESSAGE_BYTES} bytes, and this has more.`,
          )
        }
        waiting.set(id, { command: commands[command], resolve, reject })
        transport.send(envelope)
      }),
    close() {
      if (closed) return
      closed = true
      stopListening()
      transport.send(seal('agent', { type: 'bye', panel }))
      for (const request of waiting.values()) request.reject(gone())
      waiting.clear()
    },
  }
}
