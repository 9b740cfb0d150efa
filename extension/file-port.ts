// The panel has no right to fetch from a site. A frame's relay fetches for it, with that page's rights and no more.
import browser, { type Runtime } from 'webextension-polyfill'
import type { Load, LoadedFile } from '../bridge/protocol/script-files.ts'
import { remoteCalls, type Endpoint } from '../bridge/protocol/remote-calls.ts'
import { openPageFiles } from '../bridge/page/agent/topics/scripts/page-files.ts'
import { post } from './signals.ts'

export const FILE_PORT = 'storelens files'
/** A message is copied on the app's thread, so a large file goes in pieces of this many characters. */
const PIECE = 500_000

interface Relay {
  open(...args: Parameters<Load>): Promise<{ handle: number } & Omit<LoadedFile, 'text'>>
  /** Empty at the file's end. */
  read(handle: number): string
}

const endpointOf = (port: Runtime.Port): Endpoint => ({
  send: (message) => post(port, message),
  listen: (listener) => port.onMessage.addListener(listener),
})

/** The relay's end. Returns the function that closes it. */
export function serveFiles(port: Runtime.Port): () => void {
  const files = openPageFiles((url, init) => fetch(url, init))
  const unread: string[] = []
  const relay: Relay = {
    async open(address, kind) {
      const { text, ...facts } = await files.load(address, kind)
      return { handle: unread.push(text) - 1, ...facts }
    },
    read(handle) {
      const text = unread[handle]!
      // Half of a surrogate pair would not survive the trip.
      const end = PIECE + Number(text.codePointAt(PIECE - 1)! > 0xffff)
      unread[handle] = text.slice(end)
      return text.slice(0, end)
    },
  }
  remoteCalls(endpointOf(port), relay)
  return files.close
}

/** The panel's end. */
export function filesThrough(port: Runtime.Port): { load: Load; close(): void } {
  const relay = remoteCalls<Relay>(endpointOf(port))
  port.onDisconnect.addListener(() => {
    // Chrome logs the reason for a port's end as an error unless it is read.
    void browser.runtime.lastError
    relay.end('the page has gone')
  })
  return {
    async load(address, kind) {
      const { handle, ...facts } = await relay.call('open', address, kind)
      let text = ''
      for (let piece; (piece = await relay.call('read', handle));) text += piece
      return { text, ...facts }
    },
    close() {
      relay.end('the page has gone')
      port.disconnect()
    },
  }
}
