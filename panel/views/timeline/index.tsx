import { PAGE_ENTRIES } from '../../../bridge/protocol/limits.ts'
import { rowsOf } from '../../model/source.ts'
import type { Question, View } from '../view.ts'
import { TimelineView } from './timeline-view.tsx'

/** Pages of a long diff that a recording keeps. */
const RECORDED_DIFF_PAGES = 10

export const timelineView: View = {
  id: 'timeline',
  title: 'Timeline',
  Component: TimelineView,
  questions: (tables) =>
    rowsOf(tables, 'timeline')
      .flatMap(({ id: entry, kind, patches, patchCount }): Question[] => {
        const pages = Math.min(RECORDED_DIFF_PAGES, Math.ceil((patchCount - patches.length) / PAGE_ENTRIES))
        const diffs = Array.from({ length: pages }, (_, page): Question => ({
          command: 'diff',
          input: { entry, offset: patches.length + page * PAGE_ENTRIES },
        }))
        return kind === 'change' ? [...diffs, { command: 'stateAt', input: { entry } }] : diffs
      })
      .reverse(),
}
