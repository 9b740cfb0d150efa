import { keyOf } from '../report/cures.ts'
import { lineOfUpdate } from '../report/lines.ts'
import { spellPlace } from '../report/source.ts'
import { isCopy } from '../report/unstable-values.ts'
import type { Rule } from './rule.ts'
import { codeOfComponent, codeOfLine, listNames } from './wording.ts'

export const equalCopy: Rule = {
  id: 'equal-copy',
  title: 'Copies of unchanged objects',
  cureValues({ render, origins, maker, how }, log) {
    if (!maker || !isCopy(origins[0]!) || render.row.copied || origins.some(({ kind }) => kind === 'changed'))
      return
    const cause = maker.row.causes.find(({ kind }) => (kind === 'state') === (how === 'state'))
    // A query that resolves, or a selector that follows a prop, has no line to change.
    if (!cause || !/^(state|store)$/.test(cause.kind) || cause.derived) return
    const line = lineOfUpdate(log, maker, cause)
    const names = origins.map(({ name }) => name)
    return {
      ...line,
      key: keyOf('equal-copy', maker.component.id, spellPlace(line.at)),
      fault: 'equal-copy',
      names,
      seen: `${codeOfLine(line)} gets copies of unchanged objects from its ${how}, so ${codeOfComponent(render.component)} gets a new but equal ${listNames(names)}`,
      remedy: `keep the objects that have not changed${how === 'store' ? ', in the write and in the selector' : ''}`,
      unsure: true,
    }
  },
}
