import type { Change, Patch } from '../../../library/probe/data.ts'
import type { ProbeEvent } from '../../../library/probe/types.ts'
import { weigh, weighArguments } from '../values/weigh.ts'
import type { ForeignChange } from './foreign/foreign-change.ts'

/** With more patches than this, two states share too little for a copy of one container to matter. */
export const FEW_PATCHES = 20

function weighPatches(patches: readonly Patch[], look: boolean): number {
  let bytes = 0
  for (const patch of patches) {
    if (patch.op === 'splice') bytes += weigh(patch.removed, look)
    else bytes += weigh(patch.previous, look, patch.op === 'set' ? patch.value : undefined)
  }
  return bytes
}

const weighStates = (change: Change, look: boolean): number =>
  look ? weigh(change.previous, look, change.state) : 0

const weighAction = (
  change: Change,
  patches: readonly Patch[],
  hasBothStates: boolean,
  look: boolean,
): number =>
  weighArguments(change.args, look) +
  (hasBothStates ? weighStates(change, look) : weighPatches(patches, look))

const weighed = new WeakMap<Change, number>()

/** What a change holds beside the state that follows it. Several logs keep it, and it is weighed once. */
export function weighChange(
  change: Change & Partial<Pick<ForeignChange, 'held'>> & { patches?: readonly Patch[] },
  look: boolean,
): number {
  let bytes = weighed.get(change)
  if (bytes !== undefined) return bytes
  const { held } = change
  if (held) bytes = weigh(held.previous, look, held.state) + weighArguments([held.action], look)
  else if (!('gap' in change)) bytes = weighStates(change, look)
  else bytes = weighAction(change, change.patches!, look && change.patches!.length > FEW_PATCHES, look)
  if (look) weighed.set(change, bytes)
  return bytes
}

/** The same for any change. Until the agent has come, a Storelens change is the app's own object, with both states. */
export function weighChangeEvent(event: Extract<ProbeEvent, { type: 'change' }>, look: boolean): number {
  const { store, change } = event
  if (store.library !== undefined || 'kept' in event) return weighChange(change, look)
  if (!look) return weighAction(change, event.patches, look, look)
  if (!weighed.has(change)) weighed.set(change, weighAction(change, event.patches, look, look))
  return weighed.get(change)!
}
