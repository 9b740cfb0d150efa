/** A channel holds no state that devtools show, so it is a part only to make itself known to an agent. */
export interface ChannelPart {
  readonly kind: 'channel'
  readonly name: string
}

declare module './types.ts' {
  interface Parts {
    channel: ChannelPart
  }
  interface ProbeEvents {
    /** A message was posted here, or received from the tab that `source` names. */
    message: {
      channel: ChannelPart
      received: boolean
      message: { readonly type: string; readonly payload: unknown; readonly source: string }
    }
  }
}
