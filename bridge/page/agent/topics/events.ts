import type { Emitted } from '../../../../library/probe/events.ts'
import type { Topic } from '../types.ts'

export const reportEvents: Topic = (agent) =>
  agent.on('emit', ({ emitter, event, payload, to }: Emitted) => {
    const args = to !== undefined ? [payload, { to }] : payload !== undefined ? [payload] : []
    agent.note({ kind: 'event', source: emitter, action: event, args })
  })
