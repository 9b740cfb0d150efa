import { connect, type Client, type Update } from '../protocol/client.ts'
import type { Envelope } from '../protocol/messages.ts'
import { applyUpdates, rowsOf, type Tables } from '../protocol/tables.ts'
import type { Row, TableName } from '../protocol/topics.ts'
import { callFrame, within, type DrivenFrame } from './driver.ts'
import { PANEL_NAME, type Letter, type PageFlushed } from '../protocol/injected.ts'

const ANSWER_MS = 30_000
const LOGS: readonly TableName[] = ['commits', 'triggers', 'slowFrames', 'timeline']
const CLEARED_TABLES: readonly TableName[] = [...LOGS, 'components']

/** One document of the watched page or of a frame in it, and all that its agent has sent. */
export class Load {
  tables: Tables = {}
  commands: readonly string[] = []
  top = false
  /** The document was running before it was watched. */
  late = false
  /** React has committed since the agent last sent all that it had. */
  unsent = false
  /** Its agent is of a release with another protocol. */
  outdated = false
  received = 0
  /** News was lost, as on the way into the browser's cache, so the client may ask for everything again. */
  restarted = false
  /** Where it was at the last look, if it is still there. */
  frame: DrivenFrame | undefined
  react: PageFlushed['react'] | undefined

  private readonly client: Client
  private hear: ((envelope: Envelope) => void) | undefined
  private outbox: Envelope[] = []
  private lost: ((error: Error) => void) | undefined
  private whenLost: Promise<never> | undefined
  /** Of a document that was cleared while it was away: the id at which its logs begin. */
  private clearedBefore = 0
  private readonly toldTimes = new Map<number, Row<'triggers'>>()

  constructor(
    private readonly id: string,
    private readonly channel: string,
  ) {
    const listen = (listener: (envelope: Envelope) => void) => {
      this.hear = listener
      return () => (this.hear = undefined)
    }
    const send = (envelope: Envelope): void => {
      if (this.outbox.push(envelope) === 1) queueMicrotask(() => void this.deliver())
    }
    this.client = connect(
      { id: 0, panel: PANEL_NAME, transport: { send, listen } },
      {
        snapshot: ({ commands, updates }) => {
          this.commands = commands
          this.tables = applyUpdates({}, this.sinceClear(updates))
        },
        batch: (updates) => void (this.tables = applyUpdates(this.tables, this.sinceClear(updates))),
        outdated: () => void (this.outdated = true),
      },
    )
    // The injected script has said this hello already.
    this.outbox = []
  }

  private sinceClear(updates: Update[]): Update[] {
    return updates.map((update) =>
      LOGS.includes(update.table)
        ? { ...update, clearedBefore: Math.max(update.clearedBefore ?? 0, this.clearedBefore) }
        : update,
    )
  }

  /** With no frame yet, as for a hello after a gap, the envelopes wait for the next look. */
  async deliver(): Promise<void> {
    if (!this.frame || !this.outbox.length) return
    const call = callFrame(this.frame, this.channel, 'receive', this.id, this.outbox.splice(0))
    if (await call.catch(() => false)) return
    this.lost?.(new Error('the page has navigated away'))
    this.frame = this.whenLost = undefined
  }

  take({ index, news }: Letter): void {
    if (index < this.received) return
    this.restarted ||= index > this.received
    this.received = index + 1
    if (news.type === 'envelope') this.hear?.(news.envelope)
    else if (news.type === 'unsent') this.unsent = news.unsent
    else [this.top, this.late] = [news.top, news.late]
  }

  readonly request: Client['request'] = async (command, input) => {
    if (!this.frame) throw new Error('the page has navigated away')
    this.whenLost ??= new Promise((_, reject) => (this.lost = reject))
    return within(ANSWER_MS, Promise.race([this.client.request(command, input), this.whenLost]))
  }

  get address(): string {
    return rowsOf(this.tables, 'status')[0]?.url ?? 'a frame'
  }

  get hasLog(): boolean {
    return CLEARED_TABLES.some((name) => rowsOf(this.tables, name).length)
  }

  /** The browser may refine a paint time late, and a file should give the report that was just returned. */
  steadyTables(): Tables {
    const { triggers } = this.tables
    if (!triggers) return this.tables
    const rows = triggers.rows.map((row) => {
      if (row.ms === undefined) return row
      const told = this.toldTimes.get(row.id)
      // A later commit is news, and no refinement.
      if (!told || (row.settledMs ?? 0) > (told.settledMs ?? told.ms!)) this.toldTimes.set(row.id, row)
      return { ...this.toldTimes.get(row.id)!, unlisted: row.unlisted }
    })
    return { ...this.tables, triggers: { ...triggers, rows } }
  }

  async clear(): Promise<void> {
    this.toldTimes.clear()
    try {
      await Promise.all([this.request('renders.clear', {}), this.request('clear', {})])
    } catch (error) {
      if (this.frame) throw new Error(`storelens: ${this.address} was not cleared.`, { cause: error })
      // The rest is kept for a document that comes back from the browser's cache.
      const lastIds = LOGS.map((name) => rowsOf(this.tables, name).at(-1)?.id ?? 0)
      this.clearedBefore = Math.max(this.clearedBefore - 1, ...lastIds) + 1
      this.tables = { ...this.tables }
      for (const name of CLEARED_TABLES) delete this.tables[name]
      this.unsent = this.late = false
    }
  }
}
