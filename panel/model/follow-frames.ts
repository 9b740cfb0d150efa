import { connect } from '../../bridge/protocol/client.ts'
import type { Frame, FrameSource } from '../../bridge/protocol/transport.ts'
import { answerOffline } from '../../bridge/analysis/recordings/answer-offline.ts'
import { setTables, type Model, type PanelState } from './model.ts'
import { applyUpdates, rowsOf, type Tables } from '../../bridge/protocol/tables.ts'
import type { Source } from './source.ts'

export const EARLIER_LOADS = 5
/** While batches are this large, nobody can read along, so the views are drawn less often and leave the app its frames. */
const FLOOD_ROWS = 10
const FLOOD_MS = 400

/** What is left of a page load that has ended: its tables, with values as deep as their previews. */
const asEarlier = (source: Source): Source => ({
  ...source,
  kind: 'earlier',
  ...answerOffline({ tables: source.tables, pages: [], replies: [] }),
})

function forget(state: PanelState, key: string): void {
  state.sources = state.sources.filter((source) => source.key !== key)
  delete state.focus[key]
}

export function forgetEarlier(state: PanelState, keep = 0): void {
  const earlier = state.sources.filter((source) => source.kind === 'earlier')
  for (const { key } of earlier.slice(0, Math.max(0, earlier.length - keep))) forget(state, key)
}

function retire(model: Model, key: string): void {
  const source = model.getState().sources.find((other) => other.key === key)
  model.update((state) => {
    forget(state, key)
    if (state.chosen === key) state.chosen = undefined
    state.trail = []
    if (!source || !state.keepLog || !rowsOf(source.tables, 'timeline').length) return
    state.sources.push(asEarlier(source))
    forgetEarlier(state, EARLIER_LOADS)
  })
}

function followFrame(model: Model, frame: Frame): () => void {
  let key: string | undefined
  let tables: Tables = {}
  let outdated = false
  let shownAt = 0
  let timer: ReturnType<typeof setTimeout> | undefined

  const ownSource = (): Source | undefined => model.getState().sources.find((other) => other.key === key)

  /** The panel adds `places` to the source by itself. A page has no say in them. */
  function withKnownPlaces(): Tables {
    const places = ownSource()?.tables.places
    delete tables.places
    return places ? { ...tables, places } : tables
  }

  function showTables(): void {
    clearTimeout(timer)
    timer = undefined
    shownAt = performance.now()
    setTables(model, ownSource(), withKnownPlaces())
  }

  function endPageLoad(): void {
    showTables()
    if (key) retire(model, key)
  }

  const client = connect(frame, {
    snapshot({ page, commands, updates }) {
      const next = `page:${page}`
      if (key && key !== next) endPageLoad()
      key = next
      tables = applyUpdates({}, updates)
      const request: Source['request'] = (command, input) => client.request(command, input)
      // A page that returns from the browser's cache, or after a gap, takes the place of its old self.
      const others = model.getState().sources.filter((source) => source.key !== next)
      const live: Source = {
        key: next,
        kind: 'live',
        frame: frame.id,
        commands,
        tables: withKnownPlaces(),
        request,
      }
      model.setState({ sources: [...others, live].sort((a, b) => a.frame - b.frame) })
      if (model.getState().stacks) request('stacks', { on: true }).catch(() => {})
    },
    batch(updates) {
      tables = applyUpdates(tables, updates)
      const isFlood = updates.some(({ rows }) => rows.length >= FLOOD_ROWS)
      const wait = shownAt + FLOOD_MS - performance.now()
      if (isFlood && wait > 0) timer ??= setTimeout(showTables, wait)
      else showTables()
    },
    outdated(side) {
      outdated = true
      model.setState({ outdated: side })
    },
  })
  return () => {
    client.close()
    endPageLoad()
    if (outdated) model.setState({ outdated: undefined })
  }
}

/** Feeds the model from every frame that has an agent, until the returned function is called. */
export const followFrames = (model: Model, frames: FrameSource): (() => void) =>
  frames((frame) => followFrame(model, frame))
