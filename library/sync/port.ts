/** The version of the messages between tabs. Tabs with different versions ignore each other. */
const PROTOCOL = 1

export const randomName = (): string => Math.random().toString(36).slice(2, 12)

export interface Port<Message> {
  /** Throws for a message that cannot be cloned. */
  post(message: Message): void
  close(): void
}

/** Opens a `BroadcastChannel`, or throws where there is none. A message that `receive` cannot read is dropped. */
export function openPort<Message extends object>(
  name: string,
  receive: (message: Message) => void,
): Port<Message> {
  if (typeof BroadcastChannel === 'undefined') {
    throw new Error('storelens: there is no BroadcastChannel here, so other tabs cannot be reached.')
  }
  const channel = new BroadcastChannel(`storelens:${name}`)
  // Under jsdom the channel is Node's, and would keep a test run from ending.
  ;(channel as { unref?(): void }).unref?.()
  channel.onmessage = ({ data }) => {
    if (data?.storelens === PROTOCOL) receive(data)
  }
  return {
    post: (message) => channel.postMessage({ ...message, storelens: PROTOCOL }),
    close: () => channel.close(),
  }
}

export function canClone(value: unknown): boolean {
  try {
    structuredClone(value)
    return true
  } catch {
    return false
  }
}
