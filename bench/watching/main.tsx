import { flushSync } from 'react-dom'
import { createRoot } from 'react-dom/client'
import { memo, useState, type ReactNode } from 'react'
import { createStore } from 'storelens'
import { useStore } from 'storelens/react'
import { startBridge } from 'storelens/bridge'
import { record } from 'storelens/testing'
import { expectEqual } from '../measure.ts'
import { apps, type RowsApp } from '../rows/apps.tsx'
import { mountList } from '../rows/list.tsx'
import { openPanel, type OpenPanel } from './open-panel.ts'

interface Watching {
  /** Work that the watcher does after the commits, and that is timed with them. */
  finish?(): Promise<void>
  /** Throws unless these many commits were seen since the last time, each with these many renders. */
  check?(commits: number, renders: number): void | Promise<void>
}

function watchWithPanel(timesSending: boolean): Watching {
  startBridge()
  const panel = openPanel()
  let sent: Awaited<ReturnType<OpenPanel['drain']>> | undefined
  let isFirst = true
  const drain = async (): Promise<void> => void (sent ??= await panel.drain())
  return {
    finish: timesSending ? drain : undefined,
    async check(commits, renders) {
      await drain()
      const news = sent!()
      // The first round has the mount too, and comes before the hello.
      if (!isFirst) {
        expectEqual('renders', news.renders, commits * renders)
        expectEqual('a line for each commit', news.hasLines, true)
      }
      sent = undefined
      isFirst = false
    },
  }
}

const watchers = {
  'record()'() {
    const recording = record()
    return {
      check(commits, renders) {
        const updates = recording.renders.filter(({ causes }) => causes[0]!.kind !== 'mount')
        expectEqual('renders', updates.length, commits * renders)
        recording.clear()
      },
    }
  },
  'the agent, panel closed': () => (startBridge(), {}),
  'the agent with earlyRenders': () => (startBridge({ earlyRenders: true }), {}),
  'an open panel': () => watchWithPanel(false),
  'an open panel, sending included': () => watchWithPanel(true),
  nothing: () => ({}),
} satisfies Record<string, () => Watching>
export type Watcher = keyof typeof watchers

interface Work {
  /** Makes one commit, in which `renders` components render. */
  commit(): void
  renders: number
  check(): void
}

function changeOneRow(size: number, app: RowsApp): Work {
  const list = mountList(app, 'array', size)
  const counts = new Uint32Array(size)
  let index = 0
  return {
    renders: 1,
    commit() {
      counts[(index = (index + 7919) % size)]!++
      flushSync(() => app.bump(index))
    },
    check: () => expectEqual('row', list.textOf(index), `Row ${index}: ${counts[index]}`),
  }
}

const works = {
  groups: (size) => changeOneRow(size, apps.storelens('array', size)),
  /** A store with no middleware, which the agent has to find. */
  zustand: (size) => changeOneRow(size, apps.zustand('array', size)),
  /** One write wakes every row. */
  wake(size) {
    const store = createStore('theme', { state: { n: 0 } })
    const Row = memo(() => <li>{useStore(store, 'n')}</li>)
    const list = mountList({ Row, bump() {} }, 'array', size)
    return {
      renders: size,
      commit: () => flushSync(() => store.set('n', store.getState().n + 1)),
      check: () => expectEqual('row', list.textOf(size - 1), String(store.getState().n)),
    }
  },
  /** The observer's worst case: every row renders for nothing, and each render has a prop to compare. */
  all(size) {
    const Row = ({ at, style }: { at: number; style: object }) => <li style={style}>{at}</li>
    let renderAgain = (): void => {}
    function List(): ReactNode {
      const [pass, setPass] = useState(0)
      renderAgain = () => setPass(pass + 1)
      return Array.from({ length: size }, (_, at) => <Row key={at} at={at} style={{ top: 0 }} />)
    }
    const container = document.createElement('ul')
    flushSync(() => createRoot(container).render(<List />))
    return {
      renders: size + 1,
      commit: () => flushSync(renderAgain),
      check: () => expectEqual('rows', container.childElementCount, size),
    }
  },
} satisfies Record<string, (size: number) => Work>
export type WorkName = keyof typeof works

const query = new URLSearchParams(location.search)
const watching: Watching = watchers[query.get('watcher') as Watcher]()
const work = works[query.get('work') as WorkName](Number(query.get('rows')))

window.measure = async (operations) => {
  const start = performance.now()
  for (let left = operations; left--;) work.commit()
  await watching.finish?.()
  const time = performance.now() - start
  work.check()
  await watching.check?.(operations, work.renders)
  return time / operations
}
