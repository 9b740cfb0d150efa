import { codeSpan } from '../../protocol/code-spans.ts'
import { keyOf } from '../report/cures.ts'
import { lineOfUpdate } from '../report/lines.ts'
import { spellPlace } from '../report/source.ts'
import type { Rule } from './rule.ts'
import { codeOfLine, listNames } from './wording.ts'

const REMEDY = 'write only what has changed'

export const equalWrite: Rule = {
  id: 'equal-write',
  title: 'Write of an equal copy',
  cureUpdate(render, { fault, names: [store, action, ...paths] }, log) {
    if (fault !== 'equal-write') return
    const cause = render.row.causes.find((one) => one.store === store && one.action === action)
    const found = lineOfUpdate(log, render, cause)
    // A write is one finding for all its readers, and none of them holds it.
    const line = {
      ...found,
      at: found.at === render.component.source ? null : found.at,
      holder: `${store}.${action}`,
    }
    return {
      ...line,
      key: keyOf(fault, store, action, spellPlace(line.at)),
      fault,
      names: paths,
      seen: `${codeOfLine(line)} replaces ${listNames(paths)} with an equal copy`,
      remedy: REMEDY,
    }
  },
  explain: ({ names: [store, action, ...paths] }) => ({
    problem: `${codeSpan(`${store}.${action}`)} replaced ${listNames(paths)} with an equal copy`,
    remedy: REMEDY,
  }),
}
