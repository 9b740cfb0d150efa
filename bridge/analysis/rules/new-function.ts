import { codeOfValues, cureForValues, isMade } from './new-values.ts'
import type { Rule } from './rule.ts'
import { listNames } from './wording.ts'

export const newFunction: Rule = {
  id: 'new-function',
  title: 'New function each time',
  cureValues: (values, log) =>
    values.symptom?.fault === 'new-function' && isMade(values)
      ? cureForValues('new-function', values, `a new ${codeOfValues(values)}`, log)
      : undefined,
  explain: ({ names }) => ({
    problem:
      names.length > 1
        ? `the props ${listNames(names)} are new functions each time`
        : `the prop ${listNames(names)} is a new function each time`,
    remedy: `keep ${names.length > 1 ? 'them' : 'it'} with useCallback`,
    ifCompiled: 'pass a function that is made once',
  }),
}
