import { useMemo, useSyncExternalStore } from 'react'
import { addCleanup, inScope } from '../core/internal.ts'
import { createChannel, type Channel, type ChannelOptions, type ChannelState } from '../sync/index.ts'

/** What `useChannel` returns: the channel's state, and its methods, which are stable. */
export type ChannelView<Payloads = Record<string, unknown>> = ChannelState<Payloads> &
  Omit<Channel<Payloads>, 'close'>

const shared = new Map<string, { channel: Channel; users: number }>()
const EMPTY: ChannelState = { received: [], sent: [], pinging: false, error: undefined }

/** Rendering opens nothing: the channel opens at its first use, and closes when no component is left. */
function share(key: string, open: () => Channel): Omit<Channel, 'close'> {
  function hold(): [Channel, release: () => void] {
    const entry = shared.get(key) ?? { channel: inScope(undefined, open), users: 0 }
    shared.set(key, entry)
    entry.users++
    // The wait lets StrictMode, or a component that takes another's place, keep the messages.
    const release = (): void =>
      queueMicrotask(() => {
        if (--entry.users) return
        shared.delete(key)
        entry.channel.close()
      })
    return [entry.channel, release]
  }
  function borrow(): Channel {
    const [channel, release] = hold()
    release()
    return channel
  }
  /** A subscription keeps the channel open. */
  function follow(start: (channel: Channel) => () => void): () => void {
    const [channel, release] = hold()
    const stop = start(channel)
    return addCleanup(() => {
      stop()
      release()
    })
  }

  return {
    getState() {
      const state = shared.get(key)?.channel.getState()
      return state && (state.received.length || state.sent.length || state.pinging || state.error)
        ? state
        : EMPTY
    },
    subscribe: (listener) => follow((channel) => channel.subscribe(listener)),
    on: (type, listener) => follow((channel) => channel.on(type, listener)),
    post: (...args) => borrow().post(...args),
    latest: (filter) => shared.get(key)?.channel.latest(filter) ?? null,
    clearReceived: (filter) => borrow().clearReceived(filter),
    clearSent: (filter) => borrow().clearSent(filter),
    ping: (timeoutMs) => borrow().ping(timeoutMs),
  }
}

/**
 * A channel between tabs, with its state. Components that name one channel share it, with the options of the
 * first, and it closes when the last of them unmounts.
 */
export function useChannel<Payloads extends object = Record<string, unknown>>(
  name: string,
  options?: ChannelOptions<NoInfer<Payloads>>,
): ChannelView<Payloads>
export function useChannel(name: string, options?: ChannelOptions): ChannelView {
  const key = JSON.stringify([options?.namespace ?? '', name])
  const methods = useMemo(() => share(key, () => createChannel(name, options)), [key])
  const state = useSyncExternalStore(methods.subscribe, methods.getState, () => EMPTY)
  return useMemo(() => ({ ...methods, ...state }), [methods, state])
}
