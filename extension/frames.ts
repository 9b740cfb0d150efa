import browser from 'webextension-polyfill'
import { envelope } from '../bridge/protocol/messages.ts'
import { randomId, type FrameSource, type Transport } from '../bridge/protocol/transport.ts'
import { post } from './signals.ts'
import type { Tab } from './tab.ts'

/** A tab's frames that have an agent. A reload, a navigation and the page cache all close a frame's port. */
export const framesOf =
  (tab: Tab): FrameSource =>
  (onFrame) => {
    const closers = new Map<number, () => void>()

    const stopWatching = tab.watch((id) => {
      closers.get(id)?.()
      const panel = randomId()
      const port = tab.connect(id, panel)
      const transport: Transport = {
        send: (message) => post(port, message),
        listen(listener) {
          const receive = (message: unknown): unknown => envelope(message) && listener(message)
          port.onMessage.addListener(receive)
          return () => port.onMessage.removeListener(receive)
        },
      }
      const onGone = onFrame({ id, panel, transport })
      const close = (): void => {
        // Chrome logs the reason for a port's end as an error unless it is read.
        void browser.runtime.lastError
        if (closers.get(id) !== close) return
        closers.delete(id)
        onGone()
        port.disconnect()
      }
      closers.set(id, close)
      port.onDisconnect.addListener(close)
    })

    return () => {
      stopWatching()
      closers.forEach((close) => close())
    }
  }
