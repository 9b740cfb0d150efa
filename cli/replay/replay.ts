// Replays a flow or a module, as often as is asked, and makes one recording of it.
import type { NotedRecording } from '../../bridge/e2e/watch.ts'
import type { ReplayOptions } from '../arguments.ts'
import { whenAborted, withBrowser } from '../browser.ts'
import { withoutVariations } from '../page-differences.ts'
import type { Step } from '../reading.ts'
import { readFlow } from './flow.ts'
import { readModule } from './module.ts'
import { takePass, type Pass } from './pass.ts'

export interface Replaying extends ReplayOptions {
  signal: AbortSignal
  /** The pages are going to be compared, now or later. */
  keepsPages: boolean
  onStep(step: Omit<Step, 'page'>, pass: number): void
}

const totalTime = ({ steps }: Pass): number => steps.reduce((sum, { times: [ms = 0] }) => sum + ms, 0)

/** The recording of the pass with the median time, and the times and steady texts of all. */
function joinPasses(passes: readonly Pass[], path: string): Pick<Pass, 'recording' | 'excerpt'> {
  const chosen = passes.toSorted((a, b) => totalTime(a) - totalTime(b))[(passes.length - 1) >> 1]!
  if (passes.some(({ steps }) => steps.length !== chosen.steps.length))
    throw new Error(`storelens: ${path} did not take the same number of steps in each repeat.`)
  const rows = chosen.steps.map((step, index) => ({
    ...step,
    times: passes.flatMap(({ steps }) => steps[index]!.times),
    page: passes.map(({ steps }) => steps[index]!.page).reduce(withoutVariations),
  }))
  const { recording, excerpt } = chosen
  const joined: NotedRecording = {
    ...recording,
    tables: { ...recording.tables, steps: { rows, omitted: 0 } },
  }
  return { recording: joined, excerpt }
}

export async function replay(path: string, options: Replaying): Promise<Pick<Pass, 'recording' | 'excerpt'>> {
  const { repeat = 1, headed, signal, keepsPages, onStep } = options
  const script = await (/\.[cm]?[jt]sx?$/i.test(path) ? readModule : readFlow)(path, options)
  return withBrowser({ visible: headed }, async (browser) => {
    const passes: Pass[] = []
    for (let pass = 1; pass <= repeat; pass++) {
      const taking = takePass(browser, script, {
        ...options,
        findsClocks: keepsPages && pass === 1,
        onStep: (step) => signal.aborted || onStep(step, pass),
      })
      passes.push(await Promise.race([taking, whenAborted(signal)]))
    }
    return joinPasses(passes, path)
  })
}
