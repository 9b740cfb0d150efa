import { quietly } from '../../agent/quietly.ts'
import type { Agent } from '../../agent/types.ts'
import { mayHoldTrackers } from '../../react/app-values.ts'
import { inPanel, onCommit } from '../../react/commits.ts'
import { mountedComponents } from '../../react/mounted.ts'
import { introducedRenderers, renderersStartedBy, UNNAMED_RENDERER } from '../../react/other-renderers.ts'

/** A renderer is started by an effect, some time after the commit. */
const SEARCH_MS = 1000
/** On a large page, searches keep this many times their own duration apart. */
const GAP_FACTOR = 100

/** While a panel is open, finds the renderers beside React DOM, whose commits the observer cannot hear. */
export function watchOtherRenderers(agent: Agent, onFound: (names: string[]) => void): void {
  const found = new Set<string>()

  function search(): void {
    const { size } = found
    const isTracked = mayHoldTrackers()
    const started = mountedComponents((fiber) => !isTracked(fiber)).flatMap(renderersStartedBy)
    for (const name of [...introducedRenderers(), ...started]) found.add(name)
    if (found.size === size) return
    const named = [...found].filter((name) => name !== UNNAMED_RENDERER || found.size === 1)
    onFound(named.map((name) => agent.text(name)))
  }

  agent.whileConnected(() => {
    let timer: ReturnType<typeof setTimeout> | undefined
    let gap = SEARCH_MS
    function timedSearch(): void {
      timer = undefined
      const started = performance.now()
      quietly(search)
      gap = Math.max(SEARCH_MS, (performance.now() - started) * GAP_FACTOR)
    }
    const stop = onCommit((root) => {
      if (!timer && !inPanel(root.containerInfo)) timer = setTimeout(timedSearch, gap)
    })
    timedSearch()
    return () => {
      stop()
      clearTimeout(timer)
    }
  })
}
