import {
  applyPatches,
  childOf,
  formatPath,
  hasKey,
  idOf,
  invertPatches,
  isContainer,
  overlap,
  readPath,
  type Keys,
  type Patch,
} from '../core/internal.ts'
import { rebase } from '../merging/rebase.ts'
import { sameValue } from '../merging/same-value.ts'

export interface Step {
  label: string
  time: number
  /** What the step did, kept up to date with what others changed since. */
  patches: Patch[]
  refused?: string
  open?: boolean
  callId?: number
  /** It may have missed a change, as one from storage has, so it is checked against the state before it applies. */
  unchecked?: boolean
}

/** Two stacks: the last step of each is the next one to take. */
export interface History {
  past: Step[]
  future: Step[]
}
export type Stack = keyof History

/** How far back a new write looks for an earlier one to the same path. */
const LOOK_BACK = 32

export const changedSince = (path: Keys): string =>
  `${path.length ? `"${formatPath(path)}"` : 'the state'} has been changed by something else since`

/** The patches that take a step off a stack, or the reverse. */
export const directed = (patches: readonly Patch[], stack: Stack): Patch[] =>
  stack === 'past' ? invertPatches(patches) : [...patches]

/** Adds patches to a step. A drag that writes one path 200 times leaves one patch. */
export function extend(step: Step, patches: readonly Patch[]): void {
  const list = step.patches
  const known = list.length
  for (const patch of patches) {
    let at = patch.op === 'set' && patch.existed && known ? list.length : 0
    const end = Math.max(at - LOOK_BACK, 0)
    while (at-- > end && list[at]!.op === 'set' && !overlap(list[at]!.path, patch.path));
    const earlier = at >= end ? list[at] : undefined
    if (patch.op !== 'set' || earlier?.op !== 'set' || earlier.path.length !== patch.path.length)
      list.push(patch)
    else if (earlier.existed && Object.is(earlier.previous, patch.value)) list.splice(at, 1)
    else list[at] = { ...earlier, value: patch.value }
  }
}

/** Moves a stack past a change that is not its own. A step that the change collides with is marked as refused. */
export function carry(steps: readonly Step[], stack: Stack, change: readonly Patch[]): void {
  let broken = false
  for (const step of steps.toReversed()) {
    if (!change.length) return
    if (step.refused) continue
    const patches = directed(step.patches, stack)
    try {
      const { patches: moved, since, conflicts } = rebase(patches, change, true)
      if (!conflicts.length) conflicts.push(...putBackByBoth(patches, change))
      if (broken) step.refused = changedSince(change[0]!.path)
      else if (conflicts.length) {
        step.refused = changedSince(conflicts[0]!)
        // The step stays as it is for good, so to the steps beyond it, it is one more change of somebody else.
        change = [...invertPatches(patches), ...change]
      } else {
        step.patches = directed(moved, stack)
        change = since
      }
    } catch {
      broken = true
      step.refused = changedSince(change[0]!.path)
    }
  }
}

/** The arrays into which a step would put a row that the other change has already put back. */
function putBackByBoth(mine: readonly Patch[], theirs: readonly Patch[]): Keys[] {
  const arrivals = (patches: readonly Patch[]): [unknown, Keys][] => {
    const splices = patches.filter((patch) => patch.op === 'splice')
    const moved = new Set(splices.flatMap((splice) => splice.removed.map(idOf)))
    return splices.flatMap(({ added, path }) =>
      added
        .map(idOf)
        .flatMap((id): [unknown, Keys][] => (id === undefined || moved.has(id) ? [] : [[id, path]])),
    )
  }
  const own = arrivals(mine)
  const others = new Map(own.length ? arrivals(theirs) : [])
  return own.flatMap(([id, path]) => (others.has(id) && others.get(id)!.at(-1) === path.at(-1) ? [path] : []))
}

/** Makes a step the newest, unless a later one builds on it. */
export function lift(past: Step[], step: Step): boolean {
  const at = past.indexOf(step)
  const later = past.slice(at + 1)
  let inverse = invertPatches(step.patches)
  const lowered: Patch[][] = []
  for (const other of later) {
    const result = rebase(inverse, other.patches, true)
    if (other.refused || result.conflicts.length) return false
    inverse = result.patches
    lowered.push(result.since)
  }
  later.forEach((other, index) => (other.patches = lowered[index]!))
  step.patches = invertPatches(inverse)
  past.push(...past.splice(at, 1))
  return true
}

/** The path of the first patch that does not find what it would replace. */
export function firstMisfit(state: object, patches: readonly Patch[]): Keys | undefined {
  for (const patch of patches) {
    if (!finds(state, patch)) return patch.path
    state = applyPatches(state, [patch])
  }
}

function finds(state: object, patch: Patch): boolean {
  if (patch.op === 'splice') {
    const rows = readPath(state, patch.path)
    const end = patch.index + patch.removed.length
    return Array.isArray(rows) && end <= rows.length && sameValue(rows.slice(patch.index, end), patch.removed)
  }
  const [parent, key] = [readPath(state, patch.path.slice(0, -1)), patch.path.at(-1)]
  if (!isContainer(parent)) return false
  return patch.op === 'set' && !patch.existed
    ? !hasKey(parent, key) && !Array.isArray(parent)
    : hasKey(parent, key) && sameValue(childOf(parent, key), patch.previous)
}
