import { PAGE_ENTRIES } from '../../protocol/limits.ts'
import { rowsOf, type Tables } from '../../protocol/tables.ts'
import type { CommandName, Input } from '../../protocol/topics.ts'

export type Question = { [Name in CommandName]: { command: Name; input: Input<Name> } }[CommandName]

/** Pages of a long diff that a recording keeps. */
const RECORDED_DIFF_PAGES = 10

const aboutTimeline = (tables: Tables): Question[] =>
  rowsOf(tables, 'timeline')
    .flatMap(({ id: entry, kind, patches, patchCount }): Question[] => {
      const pages = Math.min(RECORDED_DIFF_PAGES, Math.ceil((patchCount - patches.length) / PAGE_ENTRIES))
      const diffs = Array.from({ length: pages }, (_, page): Question => ({
        command: 'diff',
        input: { entry, offset: patches.length + page * PAGE_ENTRIES },
      }))
      return kind === 'change' ? [...diffs, { command: 'stateAt', input: { entry } }] : diffs
    })
    .reverse()

const aboutUndo = (tables: Tables): Question[] =>
  rowsOf(tables, 'histories').flatMap(({ id, offset, steps }) =>
    steps.map((_, index) => ({ command: 'undo.diff' as const, input: { id, step: offset + index } })),
  )

/** What the panel's views ask a page on demand. A recording holds the replies, beside all tables. */
export const questionsAbout = (tables: Tables): Question[] => [...aboutTimeline(tables), ...aboutUndo(tables)]
