/** An emitter sends an event, which no listener has heard yet. */
export interface Emitted {
  type: 'emit'
  emitter: string
  event: string
  payload: unknown
  to: string | number | undefined
}

declare module './types.ts' {
  interface ProbeEvents {
    emit: Emitted
  }
}
