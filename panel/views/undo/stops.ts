import type { Row } from '../../../bridge/protocol/topics.ts'

export type History = Row<'histories'>

/** A place where the app can stand: the start, or just after a step. */
export interface Stop {
  position: number
  step?: History['steps'][number]
  tense: 'past' | 'present' | 'future'
}

export function stopsOf({ steps, offset, position: present }: History): Stop[] {
  return [undefined, ...steps].map((step, index) => {
    const position = offset + index
    return { position, step, tense: position < present ? 'past' : position > present ? 'future' : 'present' }
  })
}
