import { connect, type Update } from '../../bridge/protocol/client.ts'
import { commands as allCommands } from '../../bridge/protocol/topics.ts'
import type { Frame, FrameSource } from '../../bridge/protocol/transport.ts'
import { answerOffline } from '../../bridge/analysis/recordings/answer-offline.ts'
import { setTables, type Model, type PanelState } from './model.ts'
import { applyUpdates, rowsOf, type Tables } from '../../bridge/protocol/tables.ts'
import { createPacer } from './pace.ts'
import { mappedTables, type Source } from './source.ts'

export const EARLIER_LOADS = 5
/** The part of its thread that the panel may take while a page streams. An embedded panel takes it from the app. */
export const THREAD_SHARES = { embedded: 0.02, devtools: 0.1 }
/** What a person does once, and expects to see at once. */
const DELIBERATE_EVENTS = new Set(['click', 'dblclick', 'submit', 'drop'])

const isDeliberate = (update: Update): boolean =>
  update.table === 'triggers' && update.rows.some(({ event }) => DELIBERATE_EVENTS.has(event))

/** What is left of a page load that has ended: its tables, with values as deep as their previews. */
const asEarlier = (source: Source): Source => ({
  ...source,
  kind: 'earlier',
  readingMaps: false,
  catchUp: undefined,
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

function followFrame(model: Model, frame: Frame, share: number): () => void {
  let key: string | undefined
  let tables: Tables = {}
  let shown = tables
  let outdated = false

  const ownSource = (): Source | undefined => model.getState().sources.find((other) => other.key === key)

  /** A page has no say in the tables that the panel makes from source maps. */
  function withMappedTables(): Tables {
    shown = tables
    delete tables.places
    delete tables.errorStacks
    return { ...tables, ...mappedTables(ownSource()) }
  }

  const pacer = createPacer(
    () => shown !== tables && setTables(model, ownSource(), withMappedTables()),
    share,
  )

  function endPageLoad(): void {
    pacer.now()
    if (key) retire(model, key)
  }

  /** The page sends its news ahead of any reply, and asking for no values costs it nothing else. */
  const catchUp = (): Promise<void> => client.request('collect', { wanted: [] }).then(pacer.now, () => {})

  const client = connect(frame, {
    snapshot({ page, commands, updates }) {
      const next = `page:${page}`
      const isNewLoad = key !== next
      if (key && isNewLoad) endPageLoad()
      key = next
      tables = applyUpdates({}, updates)
      const request: Source['request'] = (command, input) =>
        // A command with no output has done something, which the person waits to see.
        client.request(command, input).finally(() => 'output' in allCommands[command] || pacer.now())
      // A page that returns from the browser's cache, or after a gap, takes the place of its old self.
      const others = model.getState().sources.filter((source) => source.key !== next)
      const live: Source = {
        key: next,
        kind: 'live',
        frame: frame.id,
        commands,
        tables: withMappedTables(),
        request,
        catchUp,
      }
      model.setState({ sources: [...others, live].sort((a, b) => a.frame - b.frame) })
      const { stacks, limit } = model.getState()
      if (stacks) request('stacks', { on: true }).catch(() => {})
      // The page answers a new limit with another snapshot.
      if (limit && isNewLoad) request('limit', { limit }).catch(() => {})
    },
    batch(updates) {
      tables = applyUpdates(tables, updates)
      if (updates.some(isDeliberate)) pacer.now()
      else pacer.soon()
    },
    outdated(side) {
      outdated = true
      model.setState({ outdated: side })
    },
  })
  const unsubscribe = model.subscribe(({ view }, previous) => view !== previous.view && pacer.now())
  return () => {
    unsubscribe()
    client.close()
    endPageLoad()
    if (outdated) model.setState({ outdated: undefined })
  }
}

/** Feeds the model from every frame that has an agent, until the returned function is called. */
export const followFrames = (
  model: Model,
  frames: FrameSource,
  share = THREAD_SHARES.devtools,
): (() => void) => frames((frame) => followFrame(model, frame, share))
