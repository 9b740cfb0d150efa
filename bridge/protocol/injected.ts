// What `watchPage` and the script that it injects (bridge/page/injected/) say to each other, around the protocol.
import type { Envelope } from './messages.ts'

/** The name under which `watchPage` says hello to each agent. */
export const PANEL_NAME = 'watchPage'

export interface PageSettings {
  /** The name of the global function that leads to Node, and of the symbol under which the `PageHandle` is kept. */
  channel: string
  redact: readonly string[] | undefined
  limit: number
}

/** From a document to Node. */
export type PageNews =
  | { type: 'started'; top: boolean; late: boolean }
  | { type: 'envelope'; envelope: Envelope }
  /** Whether React has committed since the agent last sent all that it had. */
  | { type: 'unsent'; unsent: boolean }

export interface Letter {
  /** The id of the document that the news is of. A reload makes another. */
  load: string
  /** Counts from 0 in each document. A letter may come twice. */
  index: number
  news: PageNews
}

export interface PageActivity {
  load: string
  commits: number
  /** React has updates that it has yet to render. */
  pending: boolean
  unpainted: boolean
}

export interface PageFlushed {
  load: string
  /** How many pieces of news the document has sent in all. */
  sent: number
  /** If not, the frame had an agent already, which may still hold rows back. */
  isWhole: boolean
  react: 'found' | 'unreadable' | 'none'
}

/** What Node calls in a document. */
export interface PageHandle {
  /** Gives `false` if they are meant for another document. */
  receive(load: string, envelopes: Envelope[]): boolean
  activity(): PageActivity
  /** Sends all the rows that the agent has held back. */
  flush(): PageFlushed
  /** The text at an address, as the page itself would get it. */
  fetch(address: string): Promise<{ status: number; text: string }>
  /** The texts with their secrets masked, or nothing if the frame's agent is not ours to ask. */
  hide(texts: string[]): string[] | undefined
  stop(): void
}
