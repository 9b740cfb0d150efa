import { applyPatches, invertPatches, type Patch } from '../core/internal.ts'
import { hashText } from '../merging/hash.ts'
import { rebase } from '../merging/rebase.ts'
import { sameValue } from '../merging/same-value.ts'
import { createEditor, revertIds, type Edit } from './editor.ts'
import { LOG_LIMIT } from './limits.ts'
import { createNode, type IdNode } from './row-ids.ts'

/** How many changes of each tab a state holds. */
export type Counts = Map<string, number>

/** One change of one tab. All tabs apply them in the order of `time` and `from`. */
export interface Operation {
  from: string
  time: number
  /** Its number among its tab's changes, from 1. */
  number: number
  /** The other tabs' changes that its tab has applied since its last one. */
  after: Counts
  /** The tab from whose first state the writer's ids stem. */
  founder: string
  action: string
  edits: Edit[]
}

/** Which state the changes are applied to. The oldest founder's wins, and then the latest repair of it. */
export type Rank = [founded: number, founder: string, repairs: number, repairer: string]

export interface Snapshot {
  rank: Rank
  state: object
  ids: IdNode
  counts: Counts
  /** The last change in the state. An earlier one can no longer be put in its place. */
  last: Stamp | undefined
  parked: Operation[]
}

interface Entry {
  operation: Operation
  patches: Patch[]
  reverts: (() => void)[]
  /** The edits that found no place, if the writer had not caught up. */
  missed: Operation[]
}

type Stamp = Pick<Operation, 'time' | 'from'>
const precedes = (a: Stamp, b: Stamp): boolean => a.time < b.time || (a.time === b.time && a.from < b.from)

const byTime = (a: Stamp, b: Stamp): number => (precedes(a, b) ? -1 : 1)

export function outranks(a: Rank, b: Rank): boolean {
  const at = a.findIndex((part, index) => part !== b[index])
  return at >= 0 && a[at]! < b[at]! === at < 2
}

export const covers = (a: Counts, b: Counts): boolean =>
  [...b].every(([tab, count]) => (a.get(tab) ?? 0) >= count)

/** One tab's copy of the shared state. Two copies with the same rank and the same changes are equal. */
export function createReplica(self: string, founded: number, start: object) {
  let log: Entry[] = []
  /** In order of arrival. It outlives the log, to be applied again on top of a snapshot. */
  const recent: Operation[] = []
  let horizon: Stamp | undefined

  /** Edits that were written out of the log without having found their place. */
  let parked: Operation[] = []

  function apply(operation: Operation): Entry {
    const isNewcomer = operation.founder !== replica.rank[1]
    const editor = createEditor(replica.state, replica.ids, isNewcomer)
    try {
      const edits = operation.edits.filter((edit) => !editor.apply(edit))
      const { state, patches } = editor.finish()
      replica.state = state
      return {
        operation,
        patches,
        reverts: editor.reverts,
        missed: isNewcomer && edits.length ? [{ ...operation, edits }] : [],
      }
    } catch {
      // A malformed change fails alike in every tab, and does nothing.
      revertIds(editor.reverts)
      return { operation, patches: [], reverts: [], missed: [] }
    }
  }

  function append(operation: Operation): Patch[] {
    log.push(apply(operation))
    return log.at(-1)!.patches
  }

  const parkedWith = (entries: Entry[]): Operation[] =>
    parked
      .concat(entries.flatMap((entry) => entry.missed))
      .sort(byTime)
      .slice(-LOG_LIMIT)

  /** A new tab may have edited a row that it read from storage, and the change that made the row has only now come. */
  function retryParked(arrived: Operation): boolean {
    const before = replica.state
    parked = parked.flatMap((operation) =>
      precedes(arrived, operation) ? apply(operation).missed : operation,
    )
    replica.needsRepair ||= replica.state !== before
    return replica.state !== before
  }

  /** Puts a change in its place. Returns what that did to the state, where patches can say it exactly. */
  function insert(operation: Operation): Patch[] | undefined {
    replica.counts.set(operation.from, operation.number)
    if (replica.needsRepair || (horizon && precedes(operation, horizon))) {
      replica.needsRepair = true
      parked = parkedWith(log.splice(0))
    }
    const at = log.findLastIndex((entry) => precedes(entry.operation, operation)) + 1
    const before = replica.state
    const later = log.splice(at)
    const laterPatches = later.flatMap((entry) => entry.patches)
    for (const entry of later.toReversed()) revertIds(entry.reverts)
    replica.state = applyPatches(before, invertPatches(laterPatches))
    const patches = append(operation)
    for (const entry of later) append(entry.operation)
    if (log.length > LOG_LIMIT) {
      horizon = log[0]!.operation
      parked = parkedWith(log.splice(0, 1))
    }
    if (retryParked(operation)) return undefined
    if (!later.length) return patches
    try {
      const moved = rebase(laterPatches, patches).since
      return sameValue(applyPatches(before, moved), replica.state) ? moved : undefined
    } catch {
      return undefined
    }
  }

  const missingFrom = (counts: Counts): Operation[] =>
    recent.filter((operation) => operation.number > (counts.get(operation.from) ?? 0))

  const replica = {
    rank: [founded, self, 0, self] as Rank,
    state: start,
    ids: createNode(hashText(self)),
    counts: new Map() as Counts,
    /** The state is not what the other tabs get from the same changes, so they have to be sent it. */
    needsRepair: false,

    add(operation: Operation): Patch[] | undefined {
      if (recent.push(operation) > LOG_LIMIT) recent.shift()
      return insert(operation)
    },

    snapshot(): Snapshot {
      if (replica.needsRepair) {
        replica.rank = [replica.rank[0], replica.rank[1], replica.rank[2] + 1, self]
        replica.needsRepair = false
        parked = parkedWith(log)
        log = []
        horizon = undefined
      }
      const { rank, state, ids, counts } = replica
      const last = log.at(-1)?.operation ?? horizon
      return {
        rank,
        state,
        ids,
        counts,
        last: last && { time: last.time, from: last.from },
        parked: parkedWith(log),
      }
    },

    /** Whether every change that a snapshot lacks can be applied again on top of it. */
    canTake({ counts }: Snapshot): boolean {
      let lacking = 0
      for (const [tab, count] of replica.counts) lacking += Math.max(count - (counts.get(tab) ?? 0), 0)
      return missingFrom(counts).length >= lacking
    },

    /** Continues from another tab's state. Returns the changes that it lacked. */
    take(snapshot: Snapshot): Operation[] {
      const { rank, state, ids, counts } = snapshot
      const lacking = missingFrom(counts).sort(byTime)
      Object.assign(replica, { rank, state, ids, counts, needsRepair: false })
      log = []
      horizon = snapshot.last
      parked = snapshot.parked
      lacking.forEach(insert)
      return lacking
    },
  }
  return replica
}
