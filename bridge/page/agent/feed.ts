import { BATCH_MS, BATCH_ROWS, LOG_LENGTH, ROW_CHARACTERS, TABLE_ROWS } from '../../protocol/limits.ts'
import type { WrittenUpdate } from '../../protocol/messages.ts'
import { quietly } from './quietly.ts'
import type { Log, Table } from './types.ts'
import { BoundedList, type Bounds } from '../values/bounded-list.ts'

/** How long the page works on one batch, and on a snapshot. The rows that are left wait for the next batch. */
const BATCH_WORK_MS = 4
const SNAPSHOT_WORK_MS = 50
const BACKLOG_MS = 30
/** Each table gets this many rows into a batch however late it is, so that a flood in one starves no other. */
const FAIR_ROWS = 10
const BATCH_CHARACTERS = 2_000_000

/** What the panels have still to be told of one table or log. */
interface Outbox {
  name: string
  toRow(item: object): object
  idOf(item: object): number
  list(): Iterable<object>
  waiting: Set<object>
  /** The items that the panels have, or will have. */
  shown: Set<object>
  /** The items that a full table has no room for. */
  overflow: Set<object>
  removed: number[]
  /** Rows that could not be built, or are too large to send. */
  failed: number
  /** Of a log: where it begins now, and how many items have dropped off that end. */
  extent?(): { clearedBefore: number; dropped: number }
  changed: boolean
}

export interface FeedOptions {
  idOf(item: object): number
  nextId(): number
  isAsked(): boolean
  /** Changes when rows that have just been built may show what has since become a secret. */
  secretCount(): number
  send(type: 'snapshot' | 'batch', updates: WrittenUpdate[]): void
}

export type Feed = ReturnType<typeof createFeed>

/** Keeps the panels' copies of the tables and logs up to date. While closed, it builds and sends nothing. */
export function createFeed({ idOf, nextId, isAsked, secretCount, send }: FeedOptions) {
  const outboxes: Outbox[] = []
  const logs: Log<{ id: number }>[] = []
  const lists: Pick<BoundedList<unknown>, 'trim'>[] = []
  const preparations: (() => void)[] = []
  let open = false
  let snapshotDue = false
  let timer: ReturnType<typeof setTimeout> | undefined
  let logLength = LOG_LENGTH

  function schedule(delay = BATCH_MS): void {
    if (open) timer ??= setTimeout(flush, delay)
  }

  const emptyOutbox = () => ({
    waiting: new Set<object>(),
    shown: new Set<object>(),
    overflow: new Set<object>(),
    removed: [],
    failed: 0,
    changed: false,
  })

  function addOutbox(source: Pick<Outbox, 'name' | 'toRow' | 'idOf' | 'list' | 'extent'>): Outbox {
    const outbox = { ...source, ...emptyOutbox() }
    outboxes.push(outbox)
    return outbox
  }

  function markChanged(outbox: Outbox): void {
    outbox.changed = true
    schedule()
  }

  function enqueue(outbox: Outbox, item: object): void {
    if (!open) return
    if (outbox.shown.has(item) || outbox.shown.size < Math.max(TABLE_ROWS, logLength)) {
      outbox.overflow.delete(item)
      outbox.shown.add(item)
      outbox.waiting.add(item)
    } else outbox.overflow.add(item)
    markChanged(outbox)
  }

  function refresh(outbox: Outbox, item: object): void {
    if (open && outbox.shown.has(item)) enqueue(outbox, item)
  }

  function withdraw(outbox: Outbox, item: object): void {
    if (!open) return
    outbox.waiting.delete(item)
    outbox.overflow.delete(item)
    if (outbox.shown.delete(item)) outbox.removed.push(outbox.idOf(item))
    markChanged(outbox)
  }

  function takeUpdates(deadline: number): WrittenUpdate[] {
    const secrets = secretCount()
    let characters = 0
    const build = (outbox: Outbox, item: object): string[] => {
      try {
        const row = JSON.stringify({ ...outbox.toRow(item), id: outbox.idOf(item) })
        if (row.length <= ROW_CHARACTERS) {
          characters += row.length
          return [row]
        }
      } catch {
        // It is counted below.
      }
      outbox.failed++
      return []
    }
    const taken = outboxes
      .filter((outbox) => outbox.changed)
      .map((outbox) => {
        for (const item of outbox.overflow) {
          if (outbox.shown.size >= TABLE_ROWS) break
          enqueue(outbox, item)
        }
        const items: object[] = []
        const rows: string[] = []
        for (const item of outbox.waiting) {
          const late = items.length >= FAIR_ROWS && performance.now() > deadline
          if (late || items.length >= BATCH_ROWS || characters > BATCH_CHARACTERS) break
          outbox.waiting.delete(item)
          const built = build(outbox, item)
          if (built.length) items.push(item)
          rows.push(...built)
        }
        return { outbox, items, rows }
      })
    const outdated = secretCount() !== secrets
    return taken.map(({ outbox, items, rows }) => {
      const { name: table, removed } = outbox
      const { clearedBefore, dropped = 0 } = outbox.extent?.() ?? {}
      Object.assign(outbox, { removed: [], changed: outbox.waiting.size > 0 })
      if (outdated) rows = items.flatMap((item) => build(outbox, item))
      return { table, rows, removed, clearedBefore, omitted: dropped + outbox.failed + outbox.overflow.size }
    })
  }

  function flush(): void {
    if (!open) return
    const isSnapshot = snapshotDue
    snapshotDue = false
    preparations.forEach(quietly)
    if (isSnapshot) {
      for (const outbox of outboxes) {
        Object.assign(outbox, emptyOutbox())
        for (const item of outbox.list()) enqueue(outbox, item)
      }
    }
    const updates = takeUpdates(performance.now() + (isSnapshot ? SNAPSHOT_WORK_MS : BATCH_WORK_MS))
    clearTimeout(timer)
    timer = undefined
    if (outboxes.some((outbox) => outbox.changed)) schedule(BACKLOG_MS)
    if (isSnapshot || updates.length) send(isSnapshot ? 'snapshot' : 'batch', updates)
  }

  return {
    flush,
    isOpen: () => open,
    /** Runs before each batch. */
    beforeBatch: (prepare: () => void): void => void preparations.push(prepare),
    logLength: () => logLength,
    /** Each log drops what no longer fits, by this length or because nobody is asking any more. */
    fitLogs(length = logLength): void {
      logLength = length
      for (const list of lists) list.trim()
    },
    open(): void {
      open = true
    },
    /** Makes the next message a snapshot. */
    restart(): void {
      snapshotDue = true
      schedule(0)
    },
    close(): void {
      open = false
      clearTimeout(timer)
      timer = undefined
      for (const outbox of outboxes) Object.assign(outbox, emptyOutbox())
    },

    forget(test: (id: number) => boolean): void {
      for (const log of logs) for (const item of log.items.filter(({ id }) => test(id))) log.remove(item)
    },

    table<Item extends object>(
      name: string,
      list: () => Iterable<Item>,
      toRow: (item: Item) => object,
    ): Table<Item> {
      const outbox = addOutbox({ name, list, toRow, idOf })
      return {
        touch: (item) => enqueue(outbox, item),
        refresh: (item) => refresh(outbox, item),
        drop: (item) => withdraw(outbox, item),
      }
    },

    log<Item extends { id: number }>(
      name: string,
      toRow: (item: Item) => object,
      weigh: Bounds<Item>['weigh'] = () => 0,
      lengthAt = (limit: number): number => limit,
    ): Log<Item> {
      let dropped = 0
      let clearedBefore = 0
      const list = new BoundedList<Item>({
        length: () => lengthAt(logLength),
        isAsked,
        weigh,
        onDrop(oldest) {
          dropped++
          clearedBefore = oldest.id + 1
          if (!open) return
          outbox.shown.delete(oldest)
          outbox.waiting.delete(oldest)
          markChanged(outbox)
        },
      })
      const { items } = list
      const extent = () => ({ clearedBefore, dropped })
      const outbox = addOutbox({ name, list: () => items, toRow, idOf: (item) => (item as Item).id, extent })
      const log: Log<Item> = {
        items,
        add(item) {
          list.add(item)
          enqueue(outbox, item)
        },
        touch: (item) => refresh(outbox, item),
        remove(item) {
          const at = items.indexOf(item)
          if (at >= 0) withdraw(outbox, list.removeAt(at))
        },
        countDropped(count) {
          dropped += count
          markChanged(outbox)
        },
        clear() {
          list.takeAll()
          dropped = 0
          clearedBefore = nextId()
          Object.assign(outbox, emptyOutbox())
          markChanged(outbox)
        },
      }
      lists.push(list)
      logs.push(log)
      return log
    },
  }
}
