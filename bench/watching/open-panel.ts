interface Sent {
  type: string
  id?: number
  updates?: { table: string; rows: { seen?: number; renders?: { causes: { at?: number }[] }[] }[] }[]
}

export interface OpenPanel {
  /** Waits until the agent has sent all that it has, and gives a reader of what came since the last time. */
  drain(): Promise<() => { renders: number; hasLines: boolean }>
}

/** The page's share of an open panel: it says hello as one does, and takes all that the agent sends. */
export function openPanel(): OpenPanel {
  const panel = 'bench'
  const post = (message: object): void =>
    postMessage({ storelens: 1, to: 'agent', json: JSON.stringify({ panel, ...message }) }, '/')
  /** Reading them is the panel's work, in a process of its own, so they are kept as text. */
  const batches: string[] = []
  let seen = 0
  let onReply: (() => void) | undefined
  addEventListener('message', ({ data }: MessageEvent<{ to: string; json: string }>) => {
    if (data.to !== 'panel') return
    if (data.json.startsWith('{"type":"reply"')) onReply?.()
    else batches.push(data.json)
  })
  post({ type: 'hello' })

  /** The agent sends the batch that is due before any reply. */
  const flush = (): Promise<void> =>
    new Promise((replied) => {
      onReply = replied
      post({ type: 'request', id: 1, command: 'stacks', input: { on: false } })
    })

  return {
    async drain() {
      for (let isQuiet = false; !isQuiet;) {
        const before = batches.length
        await flush()
        isQuiet = !batches.slice(before).some((json) => /"table":"(commits|timeline)"/.test(json))
      }
      const sent = batches.splice(0)
      const rowsOf = (name: string) =>
        sent
          .flatMap((json) => (JSON.parse(json) as Sent).updates ?? [])
          .flatMap(({ table, rows }) => (table === name ? rows : []))
      // Reading waits until the time has been taken. A full log folds commits, so their rows cannot be counted.
      return () => {
        const before = seen
        seen = rowsOf('renderStatus').at(-1)?.seen ?? seen
        const withLine = rowsOf('commits').map(({ renders }) => renders?.[0]?.causes[0]?.at !== undefined)
        return { renders: seen - before, hasLines: withLine.length > 0 && withLine.every(Boolean) }
      }
    },
  }
}
