import { keyOf } from '../report/cures.ts'
import { lineOfUpdate } from '../report/lines.ts'
import { spellPlace } from '../report/source.ts'
import { COSTLY_RENDERS, type Rule } from './rule.ts'
import { codeOfLine } from './wording.ts'

const REMEDY = 'skip the write when nothing changes'

export const idleUpdate: Rule = {
  id: 'idle-update',
  title: 'Update changes nothing',
  cureUpdate(render, { fault }, log) {
    // React 19 runs a consumer for an outer provider that a nearer one hides, and then there is no write to skip.
    const cause = render.row.causes.find(({ kind }) => /^(state|store|self)$/.test(kind))
    if (fault !== 'idle-update' || !cause) return
    const line = lineOfUpdate(log, render, cause)
    return {
      ...line,
      key: keyOf(fault, render.component.id, cause.hook, spellPlace(line.at)),
      fault,
      names: [],
      seen: `${codeOfLine(line)} gets updates that leave all its values as they were`,
      remedy: REMEDY,
    }
  },
  isWorthAChange: ({ renders }) => renders >= COSTLY_RENDERS,
  explain: () => ({ problem: 'an update left all its values as they were', remedy: REMEDY }),
}
