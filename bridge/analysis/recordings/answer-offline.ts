import { LINE_ENTRIES, PAGE_ENTRIES } from '../../protocol/limits.ts'
import type { Input, Output } from '../../protocol/topics.ts'
import { isBranch, type Entry, type Value } from '../../protocol/value.ts'
import { rowsOf, type Tables } from '../../protocol/tables.ts'
import type { Client } from '../../protocol/client.ts'
import { pathsMeet, spellPath } from '../../protocol/spell-path.ts'
import { ValueBank, type Page } from './value-bank.ts'
import { searchOffline } from './search-offline.ts'

export interface Reply {
  command: string
  input: unknown
  output: unknown
}

/** A page, or a recording in its place. */
export interface Answering {
  /** The commands that `request` answers. */
  commands: readonly string[]
  request: Client['request']
}

/** All that a panel needs to show a page that is not there. */
export interface Recorded {
  tables: Tables
  pages: readonly Page[]
  replies: readonly Reply[]
  /** What whoever saved it typed about it. */
  testerNote?: string
}

/** The same for two inputs whose keys are in another order, as after a file was reformatted. */
const questionKey = (command: string, input: unknown): string =>
  command +
  JSON.stringify(
    Object.entries(input ?? {})
      .filter(([, value]) => value !== undefined)
      .sort(([a], [b]) => (a < b ? -1 : 1)),
  )

function trace(tables: Tables, { store, path: keys }: Input<'trace'>): Output<'trace'> {
  const path = spellPath(keys)
  const writers = rowsOf(tables, 'timeline').filter(
    (entry) =>
      entry.kind === 'change' && entry.store === store && entry.paths.some((other) => pathsMeet(path, other)),
  )
  const readers = rowsOf(tables, 'subscriptions').filter(({ reads }) =>
    reads.some((read) => read.store === store && read.path !== undefined && pathsMeet(path, read.path)),
  )
  return { writers: writers.map(({ id }) => id), readers: readers.map(({ id }) => id) }
}

function expand(bank: ValueBank, { ref, offset = 0, limit = PAGE_ENTRIES }: Input<'expand'>): Page {
  // Recorded pages hold their children bare, and a row needs a preview of each.
  const previewed = (child: Value): Value =>
    isBranch(child) && !child.entries.length
      ? { ...child, entries: bank.entriesOf(child.ref).slice(0, LINE_ENTRIES) }
      : child
  const entries = bank
    .entriesOf(ref)
    .slice(offset, offset + limit)
    .map(([key, child]): Entry => [key, previewed(child)])
  if (entries.length >= Math.min(limit, (bank.sizeOf(ref) ?? Infinity) - offset))
    return { ref, offset, entries }
  const text = bank.textPages(ref).findLast((page) => page.offset <= offset)
  if (text && offset < (text.end ?? 0)) return text
  throw new Error('storelens: the rest of this value was not recorded.')
}

/** Stands in for the agent: answers the commands that only read, from what was recorded. */
export function answerOffline({ tables, pages, replies }: Recorded): Answering {
  let filled: ValueBank | undefined
  function bank(): ValueBank {
    if (filled) return filled
    filled = new ValueBank()
    filled.notice([tables, replies])
    for (const page of pages) filled.add(page)
    return filled
  }

  const recorded = new Map(replies.map(({ command, input, output }) => [questionKey(command, input), output]))
  const answers: Record<string, (input: never) => unknown> = {
    expand: (input: Input<'expand'>) => expand(bank(), input),
    collect: ({ wanted }: Input<'collect'>): Output<'collect'> => ({
      pages: wanted.flatMap(({ ref, offset }) => {
        const entries = bank().entriesOf(ref).slice(offset)
        return entries.length ? { ref, offset, entries } : bank().textPages(ref)
      }),
      rest: [],
    }),
    trace: (input: Input<'trace'>) => trace(tables, input),
    search: ({ text }: Input<'search'>) => searchOffline(tables, bank(), text),
  }

  return {
    commands: [...new Set([...Object.keys(answers), ...replies.map(({ command }) => command)])],
    async request(command, input) {
      const key = questionKey(command, input)
      if (recorded.has(key)) return recorded.get(key) as never
      if (Object.hasOwn(answers, command)) return answers[command]!(input as never) as never
      throw new Error('storelens: this was not recorded, and needs the running app.')
    },
  }
}
