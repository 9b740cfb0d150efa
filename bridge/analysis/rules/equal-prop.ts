import { codeOfValues, cureForCopiedProp, cureForValues, isMade } from './new-values.ts'
import type { Rule } from './rule.ts'
import { listNames } from './wording.ts'

export const equalProp: Rule = {
  id: 'equal-prop',
  title: 'New but equal prop',
  cureValues(values, log) {
    if (isMade(values))
      return cureForValues('equal-prop', values, `a new but equal ${codeOfValues(values)}`, log)
    if (values.how !== 'changed') return cureForCopiedProp(values.render, log)
  },
  cureUpdate: (render, { fault }, log) =>
    /^(equal-write|equal-state|fresh-selection)$/.test(fault) ? cureForCopiedProp(render, log) : undefined,
  explain: ({ names }) => ({
    problem:
      names.length > 1
        ? `the props ${listNames(names)} are new but equal`
        : `the prop ${listNames(names)} is new but equal`,
    remedy:
      names.length > 1
        ? 'keep them with useMemo, or move them out of the parent'
        : 'keep it with useMemo, or move it out of the parent',
    ifCompiled: 'build the value outside the render, or where it is used',
  }),
}
