export { createChannel } from './channel.ts'
export type {
  Channel,
  ChannelMessage,
  ChannelOptions,
  ChannelState,
  MessageFilter,
  PostOptions,
} from './channel-types.ts'
export { sync, type SyncHandle, type SyncOptions, type SyncState } from './sync.ts'
