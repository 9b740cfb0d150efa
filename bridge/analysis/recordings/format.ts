import { checkUpdates } from '../../protocol/client.ts'
import type { Command } from '../../protocol/command.ts'
import { packCommit } from '../../protocol/packed-commit.ts'
import { anything, array, count, isRecord, object, string } from '../../protocol/shape.ts'
import { commands, type CommandName } from '../../protocol/topics.ts'
import { page } from '../../protocol/value.ts'
import { applyUpdates, rowsOf, type Tables } from '../../protocol/tables.ts'
import type { Recorded, Reply } from './answer-offline.ts'

export const FORMAT = 'storelens-recording'
/** Raised only when an older panel would misread a file. New tables and fields need no raise. Format 2 has packed commits. */
export const FORMAT_VERSION = 2
export const TESTER_NOTE_CHARACTERS = 10_000

const tableShape = object({ rows: array(anything), omitted: count })
const replyShape = object({ command: string, input: isRecord, output: anything })

export interface Opened extends Recorded {
  /** How many rows, pages and replies were malformed, and so left out. */
  damaged: number
  /** What the person should know about this kind of file. */
  notice?: string
  /** What whoever saved it knew to be missing. */
  notes?: string[]
}

/** A smaller recording is not packed, so that the first release opens it too. */
const LEAST_PACKED_RENDERS = 5000

function withPackedCommits(tables: Tables): Tables | undefined {
  const { commits } = tables
  const renders = rowsOf(tables, 'commits').reduce((sum, commit) => sum + commit.renders.length, 0)
  if (renders > LEAST_PACKED_RENDERS)
    return { ...tables, commits: { ...commits!, rows: commits!.rows.map(packCommit) } }
}

export function toFile(
  { tables, pages, replies, testerNote }: Recorded,
  notes: readonly string[] = [],
): object {
  const packed = withPackedCommits(tables)
  return {
    format: FORMAT,
    version: packed ? FORMAT_VERSION : 1,
    ...(testerNote && { testerNote }),
    ...(notes.length > 0 && { notes }),
    tables: packed ?? tables,
    pages,
    replies,
  }
}

function isSound({ command: name, output }: Reply): boolean {
  const command: Command = commands[name as CommandName]
  return !command.writes && !!command.output?.(output)
}

/** Checks a parsed file as strictly as a message from a page. */
export function fromFile(file: Record<string, unknown>): Opened {
  const { version, tables, pages, replies } = file
  if (!count(version) || version < 1) throw new Error('it has no valid format version.')
  if (version > FORMAT_VERSION) {
    throw new Error(
      `a newer Storelens saved it (format ${version}; this one reads up to ${FORMAT_VERSION}). Update Storelens.`,
    )
  }
  if (!isRecord(tables) || !Array.isArray(pages) || !Array.isArray(replies)) {
    throw new Error('it is damaged: its tables, pages or replies are missing.')
  }
  const written = Object.entries(tables).map(([table, data]) => {
    if (!tableShape(data)) throw new Error(`it is damaged: the table “${table.slice(0, 40)}” is malformed.`)
    return { table, rows: data.rows, removed: [], omitted: data.omitted }
  })
  const updates = checkUpdates(written)
  const lostRows = updates.reduce(
    (sum, { table, omitted }) => sum + omitted - written.find((other) => other.table === table)!.omitted,
    0,
  )
  // A command of a later release is passed over, as its table is.
  const known = replies.filter((reply) => !replyShape(reply) || Object.hasOwn(commands, reply.command))
  const soundPages = pages.filter(page)
  const soundReplies = known.filter((reply): reply is Reply => replyShape(reply) && isSound(reply as Reply))
  const notes = Array.isArray(file.notes) ? file.notes.filter(string) : []
  return {
    ...(notes.length > 0 && { notes, notice: notes.join(' ') }),
    ...(string(file.testerNote) && { testerNote: file.testerNote.slice(0, TESTER_NOTE_CHARACTERS) }),
    tables: applyUpdates({}, updates),
    pages: soundPages,
    replies: soundReplies,
    damaged: lostRows + pages.length - soundPages.length + known.length - soundReplies.length,
  }
}
