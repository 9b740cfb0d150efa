import type { Keys } from '../../../library/probe/data.ts'
import type { Symptom } from '../../protocol/render-facts.ts'
import type { FindingRow } from '../../protocol/renders.ts'
import { CLASS, MEMO_WRAPPER, RENDERED, type Fiber } from '../react/fiber.ts'
import { componentAbove, isMemoised, nameOf } from '../react/names.ts'
import { isObject, isPlain, isReactElement, lengthOf, ownValue, unwrap, valueAt } from '../values/read.ts'
import { storeName, type StoreCause } from './store-wakes.ts'
import { Comparisons } from './comparisons.ts'
import type { Explanation, Input } from './explanation.ts'
import { EQUAL, least, LIKELY, likeness, type Likeness } from '../values/likeness.ts'
import { MutableInputs } from './mutable.ts'
import type { FiredEffects } from './output.ts'
import { NEEDED, type FoundFault, type Verdict } from './verdict.ts'

const NAMED_PATHS = 3
const IDLE: Verdict = { avoidable: true, findings: [{ fault: 'idle-update', names: [], likely: false }] }

/** Setting state to `{}` is the usual way to force an update, and to `[]` a rarer one. */
const isEmpty = (value: unknown): boolean =>
  isObject(value) && (Array.isArray(value) ? !lengthOf(value) : isPlain(value) && !Object.keys(value).length)

function holdsElements(children: unknown): boolean {
  if (!Array.isArray(children)) return isObject(children) && isReactElement(children)
  for (let at = 0; at < lengthOf(children); at++) {
    const child = ownValue(children, at)
    if (isObject(child) && (Array.isArray(child) || isReactElement(child))) return true
  }
  return false
}

function faultOf({ kind, name, after, storeCauses }: Input, likely: boolean): FoundFault {
  if (kind === 'context') return { fault: 'context', names: [name], likely }
  if (kind === 'state') return { fault: 'equal-state', names: [], likely }
  if (kind === 'props') {
    const elements = name === 'children' && holdsElements(unwrap(after))
    const fault: Symptom =
      typeof after === 'function' ? 'new-function' : elements ? 'equal-children' : 'equal-prop'
    return { fault, names: [name], likely }
  }
  const copying =
    storeCauses?.find(wroteEqualCopy) ?? storeCauses?.find((storeCause) => stores(storeCause, after))
  return {
    fault: copying ? 'equal-write' : 'fresh-selection',
    names: [],
    likely,
    storeCause: copying ?? storeCauses?.[0],
  }
}

/** A selector that gives what the store holds has built nothing. */
const stores = ({ changes, paths }: StoreCause, selected: unknown): boolean =>
  paths.list
    .slice(0, NAMED_PATHS)
    .some((path) =>
      path.some((_, at) => valueAt(changes.at(-1)!.change.state, path.slice(0, at + 1)) === selected),
    )

const wroteEqualCopy = ({ changes, paths }: StoreCause): boolean =>
  paths.list.every((path) =>
    likeness(valueAt(changes[0]!.change.previous, path), valueAt(changes.at(-1)!.change.state, path)),
  )

/** Judges the renders of one commit by their inputs. The walk takes a verdict back if the output then differs. */
export class WasteFinder {
  readonly comparisons = new Comparisons()
  private readonly mutable = new MutableInputs()

  /** Whether a prop has really changed. */
  propsDiffer(inputs: readonly Input[]): boolean {
    return inputs.some(
      ({ kind, name, before, after }) => kind === 'props' && !this.comparisons.compare(name, before, after),
    )
  }

  /** Whether a render could have been spared, and what is at fault. */
  judge(fiber: Fiber, old: Fiber, { causes, inputs, needed }: Explanation, effects: FiredEffects): Verdict {
    if (needed) return NEEDED
    if (!(fiber.flags & RENDERED)) return IDLE
    // What a forced update reads cannot be known, and a deferred value has changed.
    for (const { kind } of causes) if (kind === 'self') return NEEDED

    const findings: FoundFault[] = []
    let all: Likeness = EQUAL
    for (const input of inputs) {
      let result = this.comparisons.compare(input.name, input.before, input.after)
      if (!result) return effects.likeness ? this.judgeSubscriptions(fiber, old, inputs) : NEEDED
      if (input.kind === 'state' && isEmpty(input.after)) {
        if (!Array.isArray(input.after)) return NEEDED
        result = LIKELY
      }
      all = least(all, result)
      if (input.kind === 'derived') continue
      const finding = faultOf(input, result === LIKELY)
      const same = findings.length ? findings.find(({ fault }) => fault === finding.fault) : undefined
      if (!same) findings.push(finding)
      else {
        same.likely ||= finding.likely
        same.names.push(...finding.names)
      }
    }
    const first = causes[0]!
    if (first.kind === 'parent') {
      // Its own comparison has said that it has to render.
      if (fiber.return!.tag === MEMO_WRAPPER) return NEEDED
      findings.push({ fault: 'parent', names: [first.component], likely: all < EQUAL })
    }
    if (!effects.likeness || !findings.length) return NEEDED
    // Any `setState` makes a class render, and one that redraws in `componentDidUpdate` may be counting on that.
    if (fiber.tag === CLASS && effects.bare && causes.some(({ kind }) => kind === 'state')) return NEEDED
    const mutable = this.comparisons.objectsUnread ? undefined : this.mutable.of(fiber, inputs)
    qualify(findings, fiber, old)
    const doubt = mutable ?? (effects.bare && { doubt: '' })
    if (doubt || effects.likeness < EQUAL)
      for (const finding of findings) Object.assign(finding, doubt, { likely: true })
    return {
      avoidable: all === EQUAL && effects.likeness === EQUAL && mutable === undefined,
      findings,
      sameInputs: all === EQUAL || mutable !== undefined,
    }
  }

  /** A render that only stores caused, and that changed nothing, hints at selecting more than is shown. */
  private judgeSubscriptions(fiber: Fiber, old: Fiber, inputs: readonly Input[]): Verdict {
    if (this.comparisons.objectsUnread || !inputs.every(({ kind }) => kind === 'store')) return NEEDED
    const wide = inputs.find(({ whole }) => whole) ?? inputs.find(({ after }) => isObject(after))
    if (!wide) return NEEDED
    const fault = wide.whole ? 'whole-store' : 'wide-subscription'
    const findings: FoundFault[] = [{ fault, names: [], likely: true, storeCause: wide.storeCauses![0] }]
    qualify(findings, fiber, old)
    return { avoidable: false, findings }
  }
}

/** Adds what else the cure takes, and what it may not ask for. */
function qualify(findings: readonly FoundFault[], fiber: Fiber, old: Fiber): void {
  const hasNewProps = fiber.memoizedProps !== old.memoizedProps
  const unmemoised = hasNewProps && !isMemoised(fiber)
  const parent = hasNewProps && componentAbove(fiber)
  const compiled = nameOf(fiber).compiled || (parent && nameOf(parent).compiled)
  for (const finding of findings) {
    if (unmemoised && finding.fault !== 'parent') finding.unmemoised = true
    if (compiled) finding.compiled = true
  }
}

/** Puts a finding about a store into words. `spell` writes a path. */
export function nameFinding(found: FoundFault, spell: (path: Keys) => string): FindingRow {
  if (!('storeCause' in found)) return found
  const { storeCause, ...finding } = found
  if (!storeCause) return finding
  const { store, action } = storeCause
  const paths = storeCause.paths.list.slice(0, NAMED_PATHS).map(spell)
  return { ...finding, names: [storeName(store), action, ...paths], library: store.library ?? 'storelens' }
}
