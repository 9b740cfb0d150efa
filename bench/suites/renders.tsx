import { flushSync } from 'react-dom'
import { createRoot, type Root } from 'react-dom/client'
import { startBridge } from 'storelens/bridge'
import { record } from 'storelens/testing'
import { expectEqual, heapSize, race, spelt, TARGET_ROWS, type Result, type Trial } from '../measure.ts'
import { apps, type RowsApp } from '../rows/apps.tsx'
import { mountList, type MountedList } from '../rows/list.tsx'

const COMMITS = 100_000
const SMALL_LIST = 100

/** Starts observing. What it returns stops it, and throws unless this many renders were seen. */
type Observe = () => (renders: number) => void

const observers = {
  'record()'() {
    const recording = record()
    return (renders) => {
      recording.stop()
      expectEqual('renders that the action caused', recording.renders.filter(isByAction).length, renders)
    }
  },
  'startBridge(), panel closed': () => startBridge(),
  'not observed': () => () => {},
} satisfies Record<string, Observe>

const isByAction = ({ causes }: { causes: { kind: string }[] }): boolean => causes[0]!.kind === 'store'

/** All rows are siblings, so React and the observer both pass every one of them. */
function mountFlat({ Row }: RowsApp): MountedList {
  const container = document.createElement('ul')
  const root = createRoot(container)
  flushSync(() => root.render(Array.from({ length: TARGET_ROWS }, (_, at) => <Row key={at} at={at} />)))
  return { textOf: (index) => container.children[index]?.textContent, unmount: () => root.unmount() }
}

/** Observing is for the whole page, so each round starts it, mounts a list of its own, and ends both. */
function updateTrial(observe: Observe, mount: (app: RowsApp) => MountedList, operations: number): Trial {
  let round: { app: RowsApp; list: MountedList; stop: (renders: number) => void }
  function run(): void {
    for (let step = 0; step < operations; step++) flushSync(() => round.app.bump((step * 7919) % TARGET_ROWS))
  }
  return {
    operations,
    run,
    async prepare() {
      const stop = observe()
      const app = apps.storelens('array', TARGET_ROWS)
      round = { app, list: mount(app), stop }
      run()
      await heapSize()
    },
    check() {
      expectEqual('row', round.list.textOf(7919), 'Row 7919: 2')
      round.stop(2 * operations)
      round.list.unmount()
    },
  }
}

async function raceLayout(
  layout: string,
  mount: (app: RowsApp) => MountedList,
  operations: number,
): Promise<Result[]> {
  const entrants = Object.entries(observers).map(([name, observe]) => [
    name,
    () => updateTrial(observe, mount, operations),
  ])
  const { samples, ...result } = await race('', Object.fromEntries(entrants))
  const { 'not observed': baseline, ...observed } = samples
  return Object.entries(observed).map(([name, own]) => ({
    ...result,
    work: `Observe renders with ${name}: change one row of ${spelt(TARGET_ROWS)}, ${layout}`,
    samples: { observed: own, 'not observed': baseline! },
    limits: { 'not observed': 1.25 },
  }))
}

/** The observer's worst case: every row renders, and each render has a prop to compare. */
function allRowsTrial(observe: Observe): Trial {
  const Row = ({ at, style }: { at: number; style: object }) => <li style={style}>{at}</li>
  let container: HTMLElement
  let round: { root: Root; stop: (renders: number) => void }
  const run = () =>
    flushSync(() =>
      round.root.render(
        Array.from({ length: TARGET_ROWS }, (_, at) => <Row key={at} at={at} style={{ top: 0 }} />),
      ),
    )
  return {
    run,
    async prepare() {
      // The observer would miss a detached container that React has used before.
      container = document.createElement('ul')
      round = { stop: observe(), root: createRoot(container) }
      run()
      run()
      await heapSize()
    },
    check() {
      expectEqual('rows', container.childElementCount, TARGET_ROWS)
      round.stop(0)
      round.root.unmount()
    },
  }
}

/** By the first tenth of the commits every log is full, so whatever the heap gains after that is a leak. */
async function memoryOverCommits(): Promise<Result> {
  const stop = startBridge()
  const app = apps.storelens('array', SMALL_LIST)
  const list = mountList(app, 'array', SMALL_LIST)
  const sizes: number[] = []
  for (let commit = 1; commit <= COMMITS; commit++) {
    flushSync(() => app.bump(commit % SMALL_LIST))
    if (commit % (COMMITS / 10) === 0) sizes.push(await heapSize())
  }
  expectEqual('row', list.textOf(0), `Row 0: ${COMMITS / SMALL_LIST}`)
  list.unmount()
  stop()
  const [early, late] = [`after ${spelt(COMMITS / 10)}`, `after ${spelt(COMMITS)}`]
  return {
    work: 'The heap while the agent observes commits',
    unit: 'kB',
    samples: { [late]: [sizes.at(-1)!], [early]: [sizes[0]!] },
    limits: { [early]: 1.05 },
  }
}

export default async (): Promise<Result[]> => [
  await memoryOverCommits(),
  ...(await raceLayout('in one flat list', mountFlat, 100)),
  ...(await raceLayout('in memoised groups of 100', (app) => mountList(app, 'array', TARGET_ROWS), 600)),
  await race(`Observe renders with startBridge(), panel closed: all ${spelt(TARGET_ROWS)} rows render`, {
    observed: () => allRowsTrial(observers['startBridge(), panel closed']),
    'not observed': () => allRowsTrial(observers['not observed']),
  }),
]
