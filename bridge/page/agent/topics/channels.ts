import type {} from '../../../../library/probe/channel.ts'
import type { Topic } from '../types.ts'

export const reportChannels: Topic = (agent) =>
  agent.on('message', ({ channel, received, message: { type, payload, source } }) => {
    const origin = received ? `from ${source}` : 'sent'
    agent.note({
      kind: 'message',
      source: channel.name,
      action: type,
      args: payload === undefined ? [] : [payload],
      origin,
    })
  })
