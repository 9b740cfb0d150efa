import type { Symptom } from '../../protocol/render-facts.ts'
import type { FindingRow } from '../../protocol/renders.ts'
import type { StoreCause } from './store-wakes.ts'

/** A finding about a store has its `storeCause` in place of names. */
export interface FoundFault extends FindingRow {
  fault: Symptom
  storeCause?: StoreCause
}

export interface Verdict {
  /** Every input was certainly equal in value to the last render's, and nothing hints that it reads more. */
  readonly avoidable: boolean
  readonly findings: readonly FoundFault[]
  /** If its output differs, no new closure accounts for that: it reads something that React does not know of. */
  readonly sameInputs?: boolean
}

export const NEEDED: Verdict = { avoidable: false, findings: [] }
