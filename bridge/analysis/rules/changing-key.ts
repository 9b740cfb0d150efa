import { keyOf, type Cure } from '../report/cures.ts'
import { lineIn, lineOfElement } from '../report/lines.ts'
import { creditMounts } from '../report/mounts.ts'
import { neighbourOf, type LoggedRender, type RenderLog } from '../report/renders.ts'
import { spellPlace } from '../report/source.ts'
import type { Rule } from './rule.ts'
import { codeOfComponent, codeOfLine } from './wording.ts'

/** Commits in which a key that is made from a state has to change, before it is taken for no deliberate reset. */
const RESETS = 3

function cureOf(render: LoggedRender, log: RenderLog): Cure | undefined {
  const { row, above, component } = render
  if (!row.reset && row.findings[0]?.fault !== 'changing-key') return
  const writer = (neighbourOf(render, row.writer) ?? above)?.component
  const { line: given, element } = lineOfElement(log, writer, render)
  // The key may be on an element around the component.
  const keyed = writer?.body?.elements.findLast(
    ({ line, endLine, props }) =>
      element &&
      line <= element.line &&
      element.endLine <= endLine &&
      props.some(({ name }) => name === 'key'),
  )
  const line = keyed
    ? lineIn(
        writer,
        keyed.props.find(({ name }) => name === 'key'),
      )
    : given
  return {
    ...line,
    key: keyOf('changing-key', writer?.id, spellPlace(line.at)),
    fault: 'changing-key',
    names: ['key'],
    seen: `${codeOfLine(line)} gives the same content a new \`key\` each time, so ${codeOfComponent(component)} mounts again and loses its state`,
    remedy: 'use a key that stays the same, such as an id',
    unsure: true,
    alwaysMatters: true,
  }
}

export const changingKey: Rule = {
  id: 'changing-key',
  title: 'Key changes each time',
  find: ({ log, credits }) => creditMounts(log, credits, (render) => cureOf(render, log)),
  isWorthAChange: ({ heads, commits }) => commits >= RESETS || heads.some(({ row }) => !row.reset),
  explain: () => ({
    problem: 'it mounted afresh only because a key changed',
    remedy: 'use a key that stays the same',
  }),
}
