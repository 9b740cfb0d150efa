import type { Parts } from '../../../../library/probe/types.ts'
import type { Agent, RowBody } from '../types.ts'
import type { TableName } from '../../../protocol/topics.ts'

/** A table with a row for each live part of a kind. */
export function followParts<Kind extends keyof Parts, Name extends TableName>(
  agent: Agent,
  kind: Kind,
  name: Name,
  toRow: (part: Parts[Kind]) => RowBody<Name>,
) {
  const table = agent.table(name, () => agent.parts(kind), toRow)
  const ended = new WeakSet<object>()
  agent.on('created', ({ part }) => part.kind === kind && table.touch(part as Parts[Kind]))
  agent.on('disposed', ({ part }) => part.kind === kind && ended.add(part) && table.drop(part as Parts[Kind]))
  return {
    /** A write that was under way may finish after its part has ended, and must not bring the row back. */
    touch: (part: Parts[Kind]): void => void (ended.has(part) || table.touch(part)),
    find(id: number): Parts[Kind] {
      const found = agent.parts(kind).find((part) => agent.idOf(part) === id)
      if (!found) throw new Error('storelens: that has been stopped.')
      return found
    },
  }
}
