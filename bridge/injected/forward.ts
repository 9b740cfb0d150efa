import { PANEL_NAME } from '../e2e/page-api.ts'
import { agentMessage, seal, unseal, type Envelope } from '../protocol/messages.ts'
import type { Transport } from '../protocol/transport.ts'

/** A client numbers its requests from 1. */
const OWN_REQUEST = 0
/** The reply to that request is shorter than this, so longer messages need not be parsed. */
const SHORT_REPLY = 200
/** An agent whose rows change with every batch would never be done. */
const MOST_BATCHES = 5000

function isOwnReply(envelope: Envelope): boolean {
  const message = envelope.json.length < SHORT_REPLY ? unseal(envelope, agentMessage) : undefined
  return message?.type === 'reply' && message.panel === PANEL_NAME && message.id === OWN_REQUEST
}

/** Says hello at once, so that the page's first render is traced, and passes on all that the agent sends. */
export function forwardAgent(transport: Transport, send: (envelope: Envelope) => void) {
  let forwarded = 0
  let onReply: (() => void) | undefined
  let flushing: Promise<void> | undefined

  const stopListening = transport.listen((envelope) => {
    if (onReply && isOwnReply(envelope)) return onReply()
    forwarded++
    send(envelope)
  })
  transport.send(seal('agent', { type: 'hello', panel: PANEL_NAME }))

  /** An agent sends a batch before each reply, so it is asked for nothing until no batch comes. */
  async function askUntilEmpty(): Promise<void> {
    const request = { panel: PANEL_NAME, id: OWN_REQUEST, command: 'collect', input: { wanted: [] } }
    for (let batches = 0, before = -1; before < forwarded && batches < MOST_BATCHES; batches++) {
      before = forwarded
      await new Promise<void>((resolve) => {
        onReply = resolve
        transport.send(seal('agent', { type: 'request', ...request }))
      })
    }
    onReply = flushing = undefined
  }

  return {
    flush: (): Promise<void> => (flushing ??= askUntilEmpty()),
    stop(): void {
      stopListening()
      transport.send(seal('agent', { type: 'bye', panel: PANEL_NAME }))
    },
  }
}
