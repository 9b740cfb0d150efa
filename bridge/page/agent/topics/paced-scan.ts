import { inPanel, onCommit } from '../../react/commits.ts'
import { quietly } from '../quietly.ts'

const MIN_GAP_MS = 150
/** On a large page, scans keep this many times their own duration apart. */
const GAP_FACTOR = 20

export interface PacedScan {
  soon(): void
  stop(): void
}

/** Runs a scan of React's whole tree now, and again a while after commits. */
export function scanAfterCommits(scan: () => void): PacedScan {
  let timer: ReturnType<typeof setTimeout> | undefined
  let gap = 0

  function run(): void {
    timer = undefined
    const started = performance.now()
    quietly(scan)
    gap = Math.max(MIN_GAP_MS, (performance.now() - started) * GAP_FACTOR)
  }
  const soon = (): void => void (timer ??= setTimeout(run, gap))
  const stopCommits = onCommit((root) => inPanel(root.containerInfo) || soon())
  run()
  return {
    soon,
    stop() {
      clearTimeout(timer)
      stopCommits()
    },
  }
}
