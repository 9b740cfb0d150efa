import { idOf } from '../core/internal.ts'
import { sameValue } from '../merging/same-value.ts'

/** With more rows than this gone, the list was replaced, and comparing each pair would take long. */
const MAX_RENAMED = 100

const onlyIn = (rows: unknown[], others: unknown[]): object[] => {
  const ids = new Set([undefined, ...others.map(idOf)])
  return rows.filter((row) => !ids.has(idOf(row))) as object[]
}

/**
 * The old and the new id of each row that changed nothing but its id, as one does when a server has saved it. A row
 * needs some text to be known by: `{ id, qty: 1 }` looks like any other line of a cart.
 */
export function renamedIds(before: unknown[], after: unknown[]): [unknown, unknown][] {
  const [gone, come] = [onlyIn(before, after), onlyIn(after, before)]
  if (gone.length > MAX_RENAMED) return []
  return gone.flatMap((row): [unknown, unknown][] => {
    const content = { ...row, id: 0 }
    const isAlike = (other: object): boolean => sameValue(content, { ...other, id: 0 })
    const twins = come.filter(isAlike)
    const hasText = Object.values<unknown>(content).some((value) => value && typeof value === 'string')
    return hasText && twins.length === 1 && gone.filter(isAlike).length === 1
      ? [[idOf(row), idOf(twins[0])]]
      : []
  })
}
