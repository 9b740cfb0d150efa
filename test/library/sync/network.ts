import { vi } from 'vitest'

/** Stands in for `BroadcastChannel`, with messages that arrive only when the test delivers them. */
export function stubNetwork() {
  const open = new Set<Channel>()
  /** As in a browser, the messages of one sender to one receiver stay in order. */
  const lines: { from: Channel; to: Channel; messages: unknown[] }[] = []

  class Channel {
    onmessage?: (event: { data: unknown }) => void
    frozen = false
    constructor(readonly name: string) {
      open.add(this)
      network.channels.push(this)
    }
    postMessage(message: unknown) {
      network.posted.push(structuredClone(message))
      for (const to of open) {
        if (to === this || to.name !== this.name) continue
        let line = lines.find((other) => other.from === this && other.to === to)
        if (!line) lines.push((line = { from: this, to, messages: [] }))
        line.messages.push(structuredClone(message))
      }
    }
    close() {
      open.delete(this)
    }
  }

  const network = {
    channels: [] as Channel[],
    posted: [] as any[],
    /** Delivers one message, from the line that `choice` picks. */
    deliver(choice = 0) {
      const ready = lines.filter(({ to, messages }) => messages.length && open.has(to) && !to.frozen)
      const line = ready[choice % ready.length]
      const data = line?.messages.shift()
      line?.to.onmessage?.({ data })
      return !!line
    },
    lose() {
      for (const line of lines) line.messages.length = 0
    },
    /** Delivers everything and runs every timer. It needs fake timers, and fails where the tabs never fall silent. */
    async settle(choose = () => 0) {
      for (let round = 0; round < 200; round++) {
        await vi.advanceTimersByTimeAsync(0)
        let delivered = 0
        while (network.deliver(choose())) if (++delivered > 100_000) throw new Error('The tabs echo.')
        if (!vi.getTimerCount() && !delivered) return
        await vi.advanceTimersToNextTimerAsync()
      }
      throw new Error('The tabs never fall silent.')
    },
  }
  vi.stubGlobal('BroadcastChannel', Channel)
  return network
}
