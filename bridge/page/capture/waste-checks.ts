import { HookCalls } from '../react/hook-calls.ts'
import { changedPage } from '../react/page-changes.ts'
import { rememberingElements } from '../values/likeness.ts'
import { HiddenInputs } from './hidden-inputs.ts'
import { childrenDiffer, compareEffects } from './output.ts'
import { findRemount, indexRemoved } from './remounts.ts'
import { WasteFinder } from './waste.ts'

/** All that verdicts take. An observer is handed it, so that the extension's page script can leave it to the agent. */
export const wasteChecks = {
  WasteFinder,
  HiddenInputs,
  HookCalls,
  changedPage,
  childrenDiffer,
  compareEffects,
  findRemount,
  indexRemoved,
  rememberingElements,
}

export type WasteChecks = typeof wasteChecks
