import { SEARCH_HITS, SEARCH_VALUES, VALUE_DEPTH } from '../../protocol/limits.ts'
import type { Output } from '../../protocol/topics.ts'
import { isBranch, isLongString, type Value } from '../../protocol/value.ts'
import { rowsOf, type Tables } from '../../protocol/tables.ts'
import { spellPath, type Keys } from '../../protocol/spell-path.ts'
import type { ValueBank } from './value-bank.ts'

/** The agent's `search`, on recorded values. */
export function searchOffline(tables: Tables, bank: ValueBank, text: string): Output<'search'> {
  const needle = text.toLowerCase()
  let left = SEARCH_VALUES

  function holds(value: Value): boolean {
    if (typeof value !== 'object' || value === null) return String(value).toLowerCase().includes(needle)
    const texts = isLongString(value) ? bank.textPages(value.ref).map((page) => page.text ?? '') : []
    return [value.text ?? '', ...texts].some(holds)
  }

  function* find(value: Value, keys: Keys, seen: Set<number>): Generator<{ keys: Keys; value: Value }> {
    if (!isBranch(value) || seen.has(value.ref) || keys.length > VALUE_DEPTH) return
    seen.add(value.ref)
    for (const [at, [key, child]] of bank.entriesOf(value.ref).entries()) {
      if (--left < 0) return
      const below = [...keys, typeof key === 'string' || typeof key === 'number' ? key : { at }]
      if ((typeof key === 'string' && holds(key)) || holds(child)) yield { keys: below, value: child }
      yield* find(child, below, seen)
    }
  }

  const contains = (value: Value | undefined): boolean =>
    value !== undefined && (holds(value) || !find(value, [], new Set()).next().done)
  const entries = rowsOf(tables, 'timeline').filter((entry) =>
    [
      entry.source,
      entry.action,
      ...entry.paths,
      ...entry.args,
      ...entry.patches.flatMap((patch) => [patch.before, patch.after]),
    ].some(contains),
  )

  const hits: Output<'search'>['hits'] = []
  for (const store of rowsOf(tables, 'stores')) {
    for (const hit of find(store.state, [], new Set())) {
      if (hits.length === SEARCH_HITS) left = -1
      else hits.push({ ...hit, store: store.id, path: spellPath(hit.keys) })
    }
  }
  return { hits, entries: entries.map(({ id }) => id), complete: left >= 0 }
}
