import { HookCalls } from '../react/hook-calls.ts'
import { updateMatcher } from '../react/match-updates.ts'
import { changedPage } from '../react/page-changes.ts'
import { keepChange } from '../stores/kept-change.ts'
import { rememberingElements } from '../values/likeness.ts'
import { HiddenInputs } from './hidden-inputs.ts'
import { childrenDiffer, compareEffects } from './output.ts'
import { findRemount, indexRemoved } from './remounts.ts'
import { WasteFinder } from './waste.ts'

/** All that verdicts take, and all else that can wait a moment. An observer is handed it, so that the extension's page script can leave it to the agent. */
export const wasteChecks = {
  WasteFinder,
  HiddenInputs,
  HookCalls,
  changedPage,
  childrenDiffer,
  compareEffects,
  findRemount,
  indexRemoved,
  keepChange,
  updateMatcher,
  rememberingElements,
}

export type WasteChecks = typeof wasteChecks
