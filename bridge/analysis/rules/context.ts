import { cureForValues, isMade } from './new-values.ts'
import type { Rule } from './rule.ts'
import { listNames } from './wording.ts'

export const context: Rule = {
  id: 'context',
  title: 'Context value is rebuilt',
  cureValues(values, log) {
    const { receiver, how, given } = values
    if (receiver || how === 'inside' || !isMade(values)) return
    const name = /^Context( in |$)/.test(given[0]!) ? 'a context' : `the context ${listNames(given)}`
    return cureForValues('context', values, `a new but equal value for ${name}`, log)
  },
  explain: ({ names }) => ({
    problem: `the value of the context ${listNames(names)} is rebuilt each time`,
    remedy: 'keep it with useMemo in the provider',
    ifCompiled: 'build it only from what it holds',
  }),
}
