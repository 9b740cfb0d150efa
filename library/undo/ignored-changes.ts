import type { Change, StoreCore } from '../core/internal.ts'
import type { UndoOptions } from './undo-types.ts'

/** Reads the option `ignore`. */
export function ignoredChanges(
  core: StoreCore,
  ignore: UndoOptions['ignore'] = [],
): (change: Change) => boolean {
  if (typeof ignore === 'function') return ignore
  const names: readonly string[] = [ignore].flat()
  names.forEach((name) => core.actionNamed(name))
  return ({ action }) => names.includes(action)
}
