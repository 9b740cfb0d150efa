import { flushSync } from 'react-dom'
import { createRoot } from 'react-dom/client'
import { startBridge } from 'storelens/bridge'
import { record } from 'storelens/testing'
import { expectEqual } from '../measure.ts'
import { apps, type RowsApp } from '../rows/apps.tsx'
import { mountList, type MountedList } from '../rows/list.tsx'

/** Starts watching. What it returns throws unless this many renders were seen since the last time. */
const watchers = {
  'record()'() {
    const recording = record()
    return (renders: number) => {
      const updates = recording.renders.filter(({ causes }) => causes[0]!.kind !== 'mount')
      expectEqual('renders', updates.length, renders)
      recording.clear()
    }
  },
  'the agent, panel closed': () => void startBridge(),
  'the agent with earlyRenders': () => void startBridge({ earlyRenders: true }),
  nothing: () => undefined,
} satisfies Record<string, () => ((renders: number) => void) | undefined>
export type Watcher = keyof typeof watchers

interface Work {
  /** Makes one commit, in which `renders` components render. */
  commit(): void
  renders: number
  check(): void
}

function changeOneRow(size: number, mount: (app: RowsApp) => MountedList): Work {
  const app = apps.storelens('array', size)
  const list = mount(app)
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
  groups: (size) => changeOneRow(size, (app) => mountList(app, 'array', size)),
  /** All rows are siblings, so React and the observer both pass every one of them. */
  flat: (size) =>
    changeOneRow(size, ({ Row }) => {
      const container = document.createElement('ul')
      const root = createRoot(container)
      flushSync(() => root.render(Array.from({ length: size }, (_, at) => <Row key={at} at={at} />)))
      return { textOf: (index) => container.children[index]?.textContent, unmount: () => root.unmount() }
    }),
  /** The observer's worst case: every row renders, and each render has a prop to compare. */
  all(size) {
    const Row = ({ at, style }: { at: number; style: object }) => <li style={style}>{at}</li>
    const container = document.createElement('ul')
    const root = createRoot(container)
    const commit = (): void =>
      flushSync(() =>
        root.render(Array.from({ length: size }, (_, at) => <Row key={at} at={at} style={{ top: 0 }} />)),
      )
    commit()
    return { commit, renders: size, check: () => expectEqual('rows', container.childElementCount, size) }
  },
} satisfies Record<string, (size: number) => Work>
export type WorkName = keyof typeof works

const query = new URLSearchParams(location.search)
const checkRenders = watchers[query.get('watcher') as Watcher]()
const work = works[query.get('work') as WorkName](Number(query.get('rows')))

window.measure = async (operations) => {
  const start = performance.now()
  for (let left = operations; left--;) work.commit()
  const time = performance.now() - start
  work.check()
  checkRenders?.(operations * work.renders)
  return time / operations
}
