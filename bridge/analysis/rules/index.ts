import { changingKey } from './changing-key.ts'
import { context } from './context.ts'
import { costlyRender } from './costly-render.ts'
import { derivedState } from './derived-state.ts'
import { equalChildren } from './equal-children.ts'
import { equalCopy } from './equal-copy.ts'
import { equalProp } from './equal-prop.ts'
import { equalState } from './equal-state.ts'
import { equalWrite } from './equal-write.ts'
import { frequentUpdate } from './frequent-update.ts'
import { freshSelection } from './fresh-selection.ts'
import { idleUpdate } from './idle-update.ts'
import { longList } from './long-list.ts'
import { newFunction } from './new-function.ts'
import { notCompiled } from './not-compiled.ts'
import { parent } from './parent.ts'
import { remount } from './remount.ts'
import { renderLoop } from './render-loop.ts'
import type { Rule } from './rule.ts'
import { stateTooHigh } from './state-too-high.ts'
import { unstableDependency } from './unstable-dependency.ts'
import { wholeStore } from './whole-store.ts'
import { wideContext } from './wide-context.ts'
import { wideSubscription } from './wide-subscription.ts'

/** A render goes to the first rule that has a cure for it, so those nearest to the update come first. */
export const RULES: readonly Rule[] = [
  renderLoop,
  derivedState,
  wholeStore,
  wideSubscription,
  notCompiled,
  remount,
  changingKey,
  stateTooHigh,
  wideContext,
  longList,
  unstableDependency,
  frequentUpdate,
  costlyRender,
  equalCopy,
  context,
  parent,
  newFunction,
  equalChildren,
  equalProp,
  equalWrite,
  freshSelection,
  equalState,
  idleUpdate,
]

const byId = new Map(RULES.map((rule) => [rule.id, rule]))

export const ruleOf = (fault: string): Rule | undefined => byId.get(fault)
