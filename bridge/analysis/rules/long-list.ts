import { codeSpan } from '../../protocol/code-spans.ts'
import { rowsOf } from '../../protocol/tables.ts'
import type { Row } from '../../protocol/topics.ts'
import type { KnownComponent } from '../report/components.ts'
import { keyOf, type Line } from '../report/cures.ts'
import { givenPlace, lineIn } from '../report/lines.ts'
import { isMount, type LoggedRender, type RenderLog } from '../report/renders.ts'
import { elementFor } from '../report/source.ts'
import { eachInSteps } from '../report/steps.ts'
import type { Rule } from './rule.ts'
import { codeOfLine, counted } from './wording.ts'

/** Of the rows, no more than this share may be in sight. */
const MOST_VISIBLE = 0.25

/** The nearest component above the rows whose source draws a list. A library's list may lie between. */
function lineOfRows(list: Row<'lists'>, row: KnownComponent | undefined, log: RenderLog): Line {
  const holders = list.holders.map((id) => log.components.byId(id))
  for (const holder of holders) {
    const at = givenPlace(log, holder, list.element)
    const listed = holder.body?.elements.filter(
      (element) => element.list && element.props.some(({ name }) => name === 'key'),
    )
    const element =
      elementFor(holder, row, { at, keyed: true }) ?? (listed?.length === 1 ? listed[0] : undefined)
    if (element) return lineIn(holder, element)
  }
  const holder = holders.find(({ library }) => !library) ?? holders[0]
  return lineIn(holder, givenPlace(log, holder, list.element))
}

/** The mounts of the rows that were out of sight, with all that is in them. */
function hiddenMounts(list: Row<'lists'>, renders: readonly LoggedRender[]): LoggedRender[] {
  const first = renders[list.position ?? -1]
  const rows = renders.filter(
    (one) => isMount(one) && one.above === first?.above && one.component === first?.component,
  )
  const hidden = new Set<LoggedRender | undefined>(rows.slice(list.visible))
  for (const render of renders) if (render.above && hidden.has(render.above)) hidden.add(render)
  return [...hidden] as LoggedRender[]
}

export const longList: Rule = {
  id: 'long-list',
  title: 'Long list, mostly out of sight',
  *find({ log, credits }) {
    const lists = rowsOf(log.tables, 'lists').filter(({ rows, visible }) => visible <= rows * MOST_VISIBLE)
    if (!lists.length) return
    const commits = new Map(log.renders.map(({ commit, neighbours }) => [commit.id, neighbours]))
    yield* eachInSteps(lists, (list) => {
      const renders = commits.get(list.commit)
      if (!renders) return
      const row = list.component === undefined ? undefined : log.components.byId(list.component)
      const line = lineOfRows(list, row, log)
      const hidden = hiddenMounts(list, renders)
      const cure = {
        ...line,
        key: keyOf('long-list', list.holders[0] && log.components.byId(list.holders[0]).id, row?.id),
        fault: 'long-list',
        names: row ? [row.name] : [],
        seen: `${codeOfLine(line)} mounts ${counted(list.rows, 'row')}${row ? ` of ${codeSpan(row.name)}` : ''} at once, of which about ${list.visible} are in sight`,
        remedy:
          'draw only the rows in sight, with a virtual list such as @tanstack/react-virtual, or show them a page at a time',
        unsure: true,
        alwaysMatters: true,
        shownBy: hidden.length ? undefined : renders.slice(0, 1),
      }
      credits.give(
        cure,
        hidden.filter((render) => !credits.isTaken(render)),
      )
    })
  },
}
