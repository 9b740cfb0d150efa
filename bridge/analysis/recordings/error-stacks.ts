import type { Client } from '../../protocol/client.ts'
import { findRow, rowsOf, type Tables } from '../../protocol/tables.ts'
import type { Row } from '../../protocol/topics.ts'
import { isBranch, isLongString, type Entry, type Value } from '../../protocol/value.ts'
import type { Resolver } from '../places/resolver.ts'
import type { Evidence } from '../places/types.ts'

type Request = Client['request']

const stackIn = (entries: readonly Entry[] = []): Value | undefined =>
  entries.find(([key]) => key === 'stack')?.[1]

/** A row has only the start of its error, and the rest is fetched. What was thrown may have no stack. */
async function stackOf(error: Value, request: Request): Promise<string> {
  if (!isBranch(error)) return ''
  const stack = stackIn(error.entries) ?? stackIn((await request('expand', { ref: error.ref })).entries) ?? ''
  if (isLongString(stack)) return (await request('expand', { ref: stack.ref })).text ?? ''
  return typeof stack === 'string' ? stack : ''
}

/** The failed actions that have no row in `errorStacks` yet, and with `retry` those that more maps could improve. */
export const unmappedFailures = (tables: Tables, retry = false): Row<'timeline'>[] =>
  rowsOf(tables, 'timeline').filter(({ id, error }) => {
    if (error === undefined) return false
    const known = findRow(rowsOf(tables, 'errorStacks'), id)
    return !known || (retry && known.frames.some(({ mapped }) => !mapped))
  })

const countMapped = ({ frames }: Row<'errorStacks'>): number => frames.filter(({ mapped }) => mapped).length

/** The rows of `errorStacks`: those that the tables have already, and one for each of `failures`. It never rejects. */
export async function mapErrorStacks(
  { tables, request }: { tables: Tables; request: Request },
  resolver: Pick<Resolver, 'frames'>,
  evidence: Evidence,
  failures = unmappedFailures(tables),
): Promise<Row<'errorStacks'>[]> {
  const rows = new Map(rowsOf(tables, 'errorStacks').map((row) => [row.id, row]))
  for (const { id, error } of failures) {
    const frames = await stackOf(error!, request)
      .then((stack) => resolver.frames(stack, evidence))
      .catch(() => [])
    const [row, earlier] = [{ id, frames }, rows.get(id)]
    if (!earlier || countMapped(row) > countMapped(earlier)) rows.set(id, row)
  }
  return rowsOf(tables, 'timeline').flatMap(({ id }) => rows.get(id) ?? [])
}
