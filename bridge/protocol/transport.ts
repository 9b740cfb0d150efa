import { envelope, type Envelope } from './messages.ts'
import { listenOnWindow, restoreListeners } from './window-events.ts'

export interface Transport {
  send(message: Envelope): void
  listen(listener: (message: Envelope) => void): () => void
}

/** A document that has an agent. A reload is a new frame, perhaps with the same `id`. */
export interface Frame {
  /** 0 for the top document. */
  id: number
  /** The name under which the panel says hello, so that a relay can say goodbye for it. */
  panel: string
  transport: Transport
}

/** Tells of each frame, present and future. The function that `onFrame` returns runs when the frame has gone. */
export type FrameSource = (onFrame: (frame: Frame) => () => void) => () => void

export const randomId = (): string => Math.random().toString(36).slice(2)

/** Talks within one window, as the agent or as a panel. Messages from any other window are ignored. */
export function windowTransport(side: Envelope['to']): Transport {
  return {
    send(message) {
      restoreListeners()
      // '/' is the page's own origin, and works also where that has no name, as in a sandboxed frame.
      window.postMessage(message, '/')
    },
    listen(listener) {
      const receive = ({ source, data }: MessageEvent): void => {
        if (source === window && envelope(data) && data.to === side) listener(data)
      }
      return listenOnWindow('message', receive)
    },
  }
}

/** The frame that an embedded panel is in. Start the bridge first. */
export const ownFrame: FrameSource = (onFrame) =>
  onFrame({ id: 0, panel: randomId(), transport: windowTransport('panel') })
