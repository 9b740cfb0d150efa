import type { Agent, RowBody } from '../../agent/types.ts'
import { appRoots, inPanel, onCommit } from '../../react/commits.ts'
import { hasRealClock, LONG_FRAMES, canObserve, observeEntries, roundMs } from '../../time/clock.ts'
import { browserTimeOf, periodOf, type FrameScript, type LongFrame } from '../../time/long-frames.ts'
import { runningStopwatch } from '../../time/running.ts'
import type { Timing } from '../../time/timing.ts'
import { Recent } from '../recent.ts'

type SlowFrame = RowBody<'slowFrames'> & { id: number }

/** An extension's script, or the one that `watchPage` injects. */
const TOOL_SCRIPT = /^[\w-]+-extension:|(?:^|\/)storelens-agent\.js$/
const KEPT_PANEL_COMMITS = 50

const longestOf = (scripts: readonly FrameScript[]): FrameScript | undefined =>
  [...scripts].sort((a, b) => b.duration - a.duration)[0]

/** Lists, while a panel is connected, the slow frames that no event's interaction accounts for. */
export function createSlowFrameLog(agent: Agent, idOf: (timing: Timing) => number | undefined) {
  const log = agent.log('slowFrames', ({ script, ...frame }: SlowFrame) => ({
    ...frame,
    script: script && {
      ms: script.ms,
      invoker: agent.stack(script.invoker),
      name: agent.text(script.name),
      file: agent.stack(script.file),
    },
  }))
  /** An embedded panel's own frames are not the app's, and to list one would have the panel draw again. */
  const panelCommits = new Recent<number>(KEPT_PANEL_COMMITS)
  let clearedAt = 0

  function add(frame: LongFrame): void {
    const { from, to } = periodOf(frame)
    const script = longestOf(frame.scripts)
    if (from < clearedAt || !hasRealClock() || !appRoots().length) return
    if (script && TOOL_SCRIPT.test(script.sourceURL) && script.duration > frame.duration / 2) return
    if ([...panelCommits.newestFirst()].some((moment) => from <= moment && moment <= to)) return
    const timings = [...(runningStopwatch()?.timingsIn({ from, to }) ?? [])].filter(
      (timing) => idOf(timing) !== undefined,
    )
    if (timings.some(({ event }) => event)) return
    log.add({
      id: agent.nextId(),
      time: Math.round(Date.now() - performance.now() + from),
      ms: roundMs(frame.duration),
      browser: roundMs(browserTimeOf(frame)),
      script: script && {
        ms: roundMs(script.duration),
        invoker: script.invoker,
        name: script.sourceFunctionName,
        file: script.sourceURL,
      },
      trigger: timings[0] && idOf(timings[0]),
    })
  }

  agent.whileConnected(() => {
    if (!canObserve(LONG_FRAMES)) return
    const stops = [
      observeEntries(LONG_FRAMES, add),
      onCommit((root) => inPanel(root.containerInfo) && panelCommits.add(performance.now())),
    ]
    return () => stops.forEach((stop) => stop())
  })

  return {
    clear(): void {
      clearedAt = hasRealClock() ? performance.now() : 0
      log.clear()
    },
  }
}
