import type { StoreCore } from './store-core.ts'

/**
 * Hands the state of the store that the module made before its reload to the new one, and ends the old store.
 * Says whether there was one.
 */
export function takeOver(core: StoreCore, data: Record<string, unknown>): boolean {
  const key = `storelens:${core.name}`
  const old = data[key] as StoreCore | undefined
  data[key] = core
  if (!old) return false
  const kept = Object.entries(old.present()).filter(([name]) => !core.computed.has(name))
  old.store.dispose()
  core.replace({ ...core.initial, ...Object.fromEntries(kept) }, { action: 'hot reload' })
  return true
}
