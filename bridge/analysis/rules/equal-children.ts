import { codeOfValues, cureForValues, isMade } from './new-values.ts'
import type { Rule } from './rule.ts'

export const equalChildren: Rule = {
  id: 'equal-children',
  title: 'New but equal children',
  cureValues: (values, log) =>
    values.symptom?.fault === 'equal-children' && isMade(values)
      ? cureForValues('equal-children', values, `new but equal ${codeOfValues(values)}`, log)
      : undefined,
  explain: () => ({
    problem: 'its `children` are new but equal elements',
    remedy: 'keep them with useMemo in the parent',
    ifCompiled: 'build them where they are shown',
  }),
}
