import { isContainer, readPath, type Keys } from '../../library/probe/data.ts'
import type { Fault, Finding } from '../protocol/render-facts.ts'
import { storeName, type Blame } from './blame.ts'
import type { FoundCause, Input } from './causes.ts'
import { isComponent, RENDERED, type Fiber } from '../react/fiber.ts'
import { firesEffect } from '../react/hooks.ts'
import {
  DIFFERENT,
  EQUAL,
  isReactElement,
  least,
  LIKELY,
  likeness,
  untracked,
  type Likeness,
} from './likeness.ts'
import { codeOf, componentAbove, isMemoised, nameOf, sourceOf } from '../react/names.ts'

/** A finding about a store has its `blame` in place of names. */
export interface FoundFault extends Finding {
  blame?: Blame
}

export interface Verdict {
  /** Every input was certainly equal in value to the last render's. */
  readonly avoidable: boolean
  readonly findings: readonly FoundFault[]
}

const NAMED_PATHS = 3
export const NEEDED: Verdict = { avoidable: false, findings: [] }

/** Comparisons made in this commit, by their new value: many components get the same context or prop. */
export type Comparisons = Map<unknown, { before: unknown; result: Likeness }>

function compareOnce({ before, after }: Input, comparisons: Comparisons): Likeness {
  if (Object(after) !== after) return DIFFERENT
  const known = comparisons.get(after)
  if (known && known.before === before) return known.result
  const result = likeness(before, after)
  comparisons.set(after, { before, result })
  return result
}

/** Whether a render could have been spared, and what is at fault. */
export function judge(
  fiber: Fiber,
  causes: readonly FoundCause[],
  inputs: readonly Input[],
  comparisons: Comparisons,
): Verdict {
  if (!(fiber.flags & RENDERED)) {
    return { avoidable: true, findings: [{ fault: 'idle-update', names: [], likely: false }] }
  }
  // What a forced update reads cannot be known, and a deferred value has changed.
  if (causes.some((cause) => cause.kind === 'self')) return NEEDED

  const findings: FoundFault[] = []
  let all: Likeness = EQUAL
  for (const input of inputs) {
    const result = compareOnce(input, comparisons)
    if (!result) return judgeSubscriptions(fiber, inputs)
    all = least(all, result)
    if (input.kind === 'derived') continue
    const finding = faultOf(input, fiber, result === LIKELY)
    const same = findings.find(({ fault }) => fault === finding.fault)
    if (!same) findings.push(finding)
    else {
      same.likely ||= finding.likely
      same.names.push(...finding.names)
    }
  }
  const [first] = causes
  if (first?.kind === 'parent')
    findings.push({ fault: 'parent', names: [first.component], likely: all < EQUAL })
  return { avoidable: all === EQUAL, findings }
}

function faultOf({ kind, name, after, blames }: Input, fiber: Fiber, likely: boolean): FoundFault {
  if (kind === 'context') return { fault: 'context', names: [name], likely }
  if (kind === 'state') return { fault: 'equal-state', names: [], likely }
  if (kind === 'props') {
    const elements =
      name === 'children' && [untracked(after)].flat().some((child) => isReactElement(Object(child)))
    const fault: Fault =
      typeof after === 'function' ? 'new-function' : elements ? 'equal-children' : 'equal-prop'
    return { fault, names: [name], likely, unmemoised: !isMemoised(fiber) }
  }
  const copying = blames?.find(wroteEqualCopy)
  return {
    fault: copying ? 'equal-write' : 'fresh-selection',
    names: [],
    likely,
    blame: copying ?? blames?.[0],
  }
}

const wroteEqualCopy = ({ changes, paths }: Blame): boolean =>
  paths.list.every((path) =>
    likeness(readPath(changes[0]!.change.previous, path), readPath(changes.at(-1)!.change.state, path)),
  )

/** A render that only stores caused, and that changed nothing, hints at selecting more than is shown. */
function judgeSubscriptions(fiber: Fiber, inputs: readonly Input[]): Verdict {
  if (!inputs.every(({ kind }) => kind === 'store')) return NEEDED
  const wide = inputs.find(({ whole }) => whole) ?? inputs.find(({ after }) => isContainer(after))
  if (!wide || !(wide.whole || (sameOutput(fiber) && !firesEffect(fiber)))) return NEEDED
  const fault = wide.whole ? 'whole-store' : 'wide-subscription'
  return { avoidable: false, findings: [{ fault, names: [], likely: true, blame: wide.blames![0] }] }
}

function sameOutput(fiber: Fiber): boolean {
  if (fiber.deletions) return false
  for (let child = fiber.child; child; child = child.sibling) {
    const old = child.alternate
    if (!old || old.index !== child.index || !likeness(old.memoizedProps, child.memoizedProps)) return false
  }
  return true
}

/** A mount that takes the place of the same code, which a component above defines anew in each render. */
export function judgeMount(fiber: Fiber, removed: readonly Fiber[]): Verdict {
  const source = sourceOf(fiber)
  const code = codeOf(source)
  const isTwin = (other: Fiber) =>
    isComponent(other) &&
    other.key === fiber.key &&
    sourceOf(other) !== source &&
    codeOf(sourceOf(other)) === code
  let definer = removed.some(isTwin) ? componentAbove(fiber) : null
  while (definer && !codeOf(sourceOf(definer)).slice(1).includes(code)) definer = componentAbove(definer)
  if (!definer) return NEEDED
  return { avoidable: false, findings: [{ fault: 'remount', names: [nameOf(definer).label], likely: true }] }
}

/** Puts a finding about a store into words. `spell` writes a path. */
export function nameFinding({ blame, ...finding }: FoundFault, spell: (path: Keys) => string): Finding {
  if (!blame) return finding
  const paths = blame.paths.list.slice(0, NAMED_PATHS).map(spell)
  return { ...finding, names: [storeName(blame.store), blame.action, ...paths] }
}
