import { isContainer } from '../../../../library/probe/data.ts'
import { childOf } from '../../values/read.ts'
import { quietly } from '../../agent/quietly.ts'
import { createLazyCopies, type Results } from './lazy-copies.ts'
import { childrenOf } from '../../values/describe.ts'

/** What a sanitiser makes of a copy of a value. If it fails, nothing is known to be safe. */
export function sanitize<Value>(
  value: Value,
  sanitizer: (value: Value) => unknown,
  results: Results,
): unknown {
  const { copy, settle } = createLazyCopies()
  return quietly(() => settle(sanitizer(copy(value)), value, results)) ?? '(the sanitiser gave nothing)'
}

/** All that a sanitiser took out. The same values turn up in props, stored text and other actions, where none runs. */
export function secretsOf(value: unknown, clean: unknown): unknown[] {
  const values: unknown[] = []
  const seen = new Set<unknown>()
  const compare = (raw: unknown, kept: unknown): void => {
    if (raw === kept) return
    if (!isContainer(raw) || !isContainer(kept)) values.push(raw)
    else if (!seen.has(raw)) {
      seen.add(raw)
      // Rows that moved up when another was filtered out are not secrets.
      const moved = Array.isArray(kept)
        ? new Set(childrenOf(kept, Infinity).map(([, row]) => row))
        : undefined
      for (const [key, child] of childrenOf(raw, Infinity)) {
        if (!moved?.has(child)) compare(child, childOf(kept, raw instanceof Set ? child : key))
      }
    }
  }
  try {
    compare(value, clean)
  } catch {
    values.push(value)
  }
  return values
}
