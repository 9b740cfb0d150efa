interface Sent {
  type: string
  id?: number
  updates?: { table: string; rows: { total: number; renders?: { causes: { at?: number }[] }[] }[] }[]
}

export interface OpenPanel {
  /** Waits until the agent has sent all that it has, and gives what came since the last time. */
  drain(): Promise<{ renders: number; lines: number }>
}

/** The page's share of an open panel: it says hello as one does, and takes all that the agent sends. */
export function openPanel(): OpenPanel {
  const panel = 'bench'
  const post = (message: object): void =>
    postMessage({ storelens: 1, to: 'agent', json: JSON.stringify({ panel, ...message }) }, '/')
  /** Reading them is the panel's work, in a process of its own, so they are kept as text. */
  const batches: string[] = []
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
      const commits = () =>
        sent
          .flatMap((json) => (JSON.parse(json) as Sent).updates ?? [])
          .flatMap(({ table, rows }) => (table === 'commits' ? rows : []))
      return {
        get renders() {
          return commits().reduce((sum, { total }) => sum + total, 0)
        },
        get lines() {
          return commits().filter(({ renders }) => renders?.[0]?.causes[0]?.at !== undefined).length
        },
      }
    },
  }
}
