import { codeSpan } from '../../protocol/code-spans.ts'
import { keyOf } from '../report/cures.ts'
import { lineIn } from '../report/lines.ts'
import { isUpdate } from '../report/renders.ts'
import { codeOfSubscription, leversOf, subscriptionOf } from '../report/subscriptions.ts'
import { groupOf } from '../report/wakes.ts'
import type { Rule } from './rule.ts'
import { codeOfLine } from './wording.ts'

const GENERAL = 'select each part by itself, or, if it is given a selector, add an equality function'
const WITH_NO_SELECTOR = 'take only the values that it shows, or move that call into a small component'

export const freshSelection: Rule = {
  id: 'fresh-selection',
  title: 'Hook returns a new but equal value',
  cureUpdate(render, { fault, names: [store] }, log) {
    const cause =
      render.row.causes.find((one) => isUpdate(one) && one.kind !== 'state') ??
      render.row.causes.find(isUpdate)
    if (fault !== 'fresh-selection' || !cause) return
    const group = groupOf(render, cause, log)
    const subscription = subscriptionOf(group, [render], log)
    const levers = leversOf(group)
    // Only the source can say that there is a selector.
    const hasNone = (group.hook?.from ? group.call : group.ownCall)?.arguments === 0
    const lever = hasNone ? levers?.narrow(subscription) : levers?.steady?.(subscription)
    const line = {
      ...lineIn(lever?.holder ?? render.component, lever?.at ?? group.at),
      ...(lever?.at && { library: null }),
    }
    const subject = lever?.name
      ? codeSpan(lever.name)
      : group.hook
        ? codeOfSubscription(group)
        : store
          ? `its selector of ${codeSpan(store)}`
          : 'a hook'
    return {
      ...line,
      key: keyOf(fault, group.key),
      fault,
      names: [lever?.name ?? group.hook?.name ?? store ?? ''].filter(Boolean),
      seen: `${codeOfLine(line)} gets a new but equal value from ${subject}`,
      remedy: lever?.remedy ?? (hasNone ? WITH_NO_SELECTOR : GENERAL),
      unsure: hasNone,
    }
  },
  explain: ({ names: [store] }) => ({
    problem: store
      ? `its selector of ${codeSpan(store)} built a new but equal value`
      : 'a hook gave it a new but equal value',
    remedy: `select the parts, or give ${store ? 'it' : 'a selector'} an equality function`,
  }),
}
