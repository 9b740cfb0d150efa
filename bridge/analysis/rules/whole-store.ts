import { codeSpan } from '../../protocol/code-spans.ts'
import type { Rule } from './rule.ts'
import { findWide, isToWholeStore } from './wide-subscription.ts'

export const wholeStore: Rule = {
  id: 'whole-store',
  title: 'Subscribes to the whole store',
  find: (evidence) => findWide('whole-store', evidence, isToWholeStore),
  explain: ({ names: [store = ''] }) => ({
    problem: `it subscribes to the whole store ${codeSpan(store)}`,
    remedy: 'select only what it shows',
  }),
}
