import { codeSpan } from '../../protocol/code-spans.ts'
import { keyOf } from '../report/cures.ts'
import { lineOfUpdate } from '../report/lines.ts'
import { hookCallOf } from '../report/renders.ts'
import { spellPlace } from '../report/source.ts'
import { COSTLY_RENDERS, type Rule } from './rule.ts'
import { codeOfLine, listNames } from './wording.ts'

export const equalState: Rule = {
  id: 'equal-state',
  title: 'State set to an equal copy',
  cureUpdate(render, { fault }, log) {
    if (fault !== 'equal-state') return
    const { component, row } = render
    const cause = row.causes.find(({ kind }) => /^(state|store|self)$/.test(kind))
    // A library's hook sets its own state so, to make its caller render. That is the subscription's fault.
    if (cause && !component.library && hookCallOf(cause, component, log)?.hook!.from) return
    const line = lineOfUpdate(log, render, cause)
    const names = cause?.kind === 'state' ? cause.names : []
    return {
      ...line,
      key: keyOf(fault, component.id, cause?.hook, spellPlace(line.at)),
      fault,
      names,
      seen: `${codeOfLine(line)} sets ${names.length ? listNames(names) : `a state of ${codeSpan(component.name)}`} to an equal copy`,
      remedy: 'skip the update when nothing has changed',
    }
  },
  isWorthAChange: ({ heads, renders }) => renders >= COSTLY_RENDERS || !heads[0]?.row.findings[0]?.likely,
  explain: () => ({
    problem: 'its state was set to an equal copy',
    remedy: 'keep the old value when nothing has changed',
  }),
}
