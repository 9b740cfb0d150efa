import { childOf, isContainer, keysOf, shallowEqual, type Container } from '../../library/probe/data.ts'
import { report } from '../../library/probe/probe.ts'
import { attempt } from './options.ts'

/**
 * What a sanitiser makes of a value. All that it took out is reported as secret, because the same values
 * turn up in props, stored text and other actions, where no sanitiser runs.
 */
export function sanitize<Value>(value: Value, sanitizer: (value: Value) => unknown): unknown {
  // If it fails, nothing is known to be safe.
  const clean = attempt(() => sanitizer(value)) ?? '(the sanitiser gave nothing)'
  const values: unknown[] = []
  const seen = new Set<unknown>()
  const compare = (raw: unknown, kept: unknown): void => {
    if (raw === kept) return
    if (!isContainer(raw) || !isContainer(kept)) values.push(raw)
    else if (!seen.has(raw)) {
      seen.add(raw)
      // Rows that moved up when another was filtered out are not secrets.
      const moved = Array.isArray(kept) ? new Set(kept) : undefined
      for (const key of keysOf(raw)) {
        const child = childOf(raw, key)
        if (!moved?.has(child)) compare(child, childOf(kept, key))
      }
    }
  }
  try {
    compare(value, clean)
  } catch {
    values.push(value)
  }
  if (values.length) report?.({ type: 'secret', values })
  return clean
}

export const isPlain = (value: unknown): value is Record<string, unknown> =>
  isContainer(value) && !(Symbol.iterator in value)

/**
 * A sanitiser copies what it passes through, each time. Where the real value is still the same, this puts the last
 * copy back, so that a diff names only what the action changed.
 */
export function keepIdentities(clean: unknown, raw: unknown, lastClean: unknown, lastRaw: unknown): unknown {
  if (clean === raw || ![clean, raw, lastClean, lastRaw].every(isContainer)) return clean
  const keep = (child: unknown, key: unknown): unknown =>
    keepIdentities(
      child,
      ...([raw, lastClean, lastRaw].map((each) => childOf(each as Container, key)) as [
        unknown,
        unknown,
        unknown,
      ]),
    )
  const copy = Array.isArray(clean)
    ? clean.map(keep)
    : isPlain(clean)
      ? Object.fromEntries(Object.entries(clean).map(([key, child]) => [key, keep(child, key)]))
      : clean
  return raw === lastRaw && shallowEqual(copy, lastClean) ? lastClean : copy
}
