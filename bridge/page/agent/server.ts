import type { Command } from '../../protocol/command.ts'
import {
  isTooLarge,
  panelMessage,
  PROTOCOL_VERSION,
  seal,
  unseal,
  type PanelMessage,
} from '../../protocol/messages.ts'
import { commands, type CommandName } from '../../protocol/topics.ts'
import type { Transport } from '../../protocol/transport.ts'
import { describe } from '../values/describe.ts'

export type Handlers = Map<string, (input: never) => unknown>

export interface ServerOptions {
  handlers: Handlers
  isReadOnly(): boolean
  /** Masks an error's message. */
  text(text: string): string
  /** `isFirst` is false for another panel, and for one that has missed a message. `packed` is what all panels have said. */
  onHello(isFirst: boolean, packed: boolean): void
  onLastBye(): void
  /** Lets a command's effects arrive before its reply. */
  beforeReply(): void
}

/** The agent's end of the protocol: knows which panels are there, and runs their commands. */
export function serve(transport: Transport, options: ServerOptions): () => void {
  /** Each with whether it reads packed commits. */
  const panels = new Map<string, boolean>()

  async function run(name: string, input: unknown): Promise<unknown> {
    const handler = options.handlers.get(name)
    if (!handler) throw new Error(`storelens: the page's agent is too old for "${name}". Update it.`)
    const command: Command = commands[name as CommandName]
    if (command.writes && options.isReadOnly()) {
      throw new Error(`storelens: the app started the bridge with readOnly, so "${name}" is refused.`)
    }
    if (!command.input(input)) throw new Error(`storelens: malformed input for "${name}".`)
    const output = await handler(input as never)
    // Whatever else a handler returns has not been through redaction.
    return command.output && output
  }

  async function answer({ panel, id, command, input }: PanelMessage & { type: 'request' }): Promise<void> {
    let reply
    try {
      reply = seal('panel', { type: 'reply', panel, id, output: await run(command, input) })
      if (isTooLarge(reply)) throw new Error('storelens: the reply is too large to send.')
    } catch (thrown) {
      const error = options.text(
        describe(thrown).text?.replace(/^Error: /, '') ?? 'storelens: the command threw.',
      )
      reply = seal('panel', { type: 'reply', panel, id, error })
    }
    if (!panels.has(panel)) return
    options.beforeReply()
    transport.send(reply)
  }

  const stopListening = transport.listen((envelope) => {
    // The version on any envelope tells the panel which side to update.
    if (envelope.storelens !== PROTOCOL_VERSION) {
      return transport.send({ storelens: PROTOCOL_VERSION, to: 'panel', json: '{}' })
    }
    const message = unseal(envelope, panelMessage)
    if (message?.type === 'request') {
      if (panels.has(message.panel)) void answer(message)
    } else if (message?.type === 'hello') {
      const isFirst = !panels.size
      panels.set(message.panel, !!message.packed)
      options.onHello(isFirst, [...panels.values()].every(Boolean))
    } else if (message && panels.delete(message.panel) && !panels.size) options.onLastBye()
  })

  return () => {
    stopListening()
    if (panels.size) options.onLastBye()
    panels.clear()
  }
}
