import { Immer } from 'immer'
import { createStore, type StoreApi } from 'zustand/vanilla'
import type { Excerpt, Place } from '../../bridge/analysis/places/types.ts'
import { hasReact, type Source } from './source.ts'

export type ViewId = 'stores' | 'timeline' | 'renders' | 'subscriptions' | 'persisted' | 'undo' | 'matches'

/** Where a view stands. A link to a view replaces it, so no old filter hides what the link points at. */
export interface Focus {
  /** The id of the selected row of the view's main table. */
  selected?: number
  filter?: string
  /** Only what belongs to this timeline entry. */
  entry?: number
  /** Only what belongs to this store, and with `path` to that part of it. */
  store?: number
  path?: string
  /** In Renders: the id of the interaction on show, and the key of the selected finding. */
  interaction?: number
  finding?: string
}

export interface Message {
  tone: 'plain' | 'warn' | 'bad'
  text: string
}

export interface PanelState {
  sources: Source[]
  /** The key of the source that the person chose. While there is none, the first live frame shows. */
  chosen?: string
  /** Set when a page speaks a version of the protocol that the panel does not. */
  outdated?: 'panel' | 'agent'
  view: ViewId
  /** By the source's key. */
  focus: Record<string, Partial<Record<ViewId, Focus>>>
  /** The views that links were followed from, for the way back. */
  trail: { view: ViewId; focus: Focus }[]
  /** What views keep while another tab shows. */
  viewState: Record<string, unknown>
  keepLog: boolean
  /** Whether each page is asked to keep the stack of each action's call. */
  stacks: boolean
  /** The entries that each page is asked to keep in a log. With 0, the app's own limit holds. */
  limit: number
  message?: Message
  /** The source file that lies over the view. */
  excerpt?: { place: Place; lines: Excerpt | undefined; note: string | undefined }
}

export interface Model extends StoreApi<PanelState> {
  update(recipe: (state: PanelState) => void): void
}

// An instance of our own leaves the app's immer as it is. Freezing every row would only cost time.
const immer = new Immer({ autoFreeze: false })

export function createModel(initial: Partial<PanelState> = {}): Model {
  const store = createStore<PanelState>(() => ({
    sources: [],
    view: 'stores',
    focus: {},
    trail: [],
    viewState: {},
    keepLog: false,
    stacks: false,
    limit: 0,
    ...initial,
  }))
  return {
    ...store,
    update: (recipe) =>
      store.setState((state) => immer.produce(state, (draft) => void recipe(draft as PanelState)), true),
  }
}

export function currentSource({ sources, chosen }: PanelState): Source | undefined {
  const live = sources.filter((source) => source.kind === 'live')
  return (
    sources.find((source) => source.key === chosen) ??
    live.find((source) => source.tables.stores?.rows.length) ??
    live.find(hasReact) ??
    live[0] ??
    sources.at(-1)
  )
}

/** Not through `update`, because immer would walk every row of the tables in search of drafts. */
export function changeSource(model: Model, source: Source | undefined, changes: Partial<Source>): void {
  if (!source) return
  model.setState(({ sources }) => ({
    sources: sources.map((other) => (other === source ? { ...source, ...changes } : other)),
  }))
}

export function setTables(model: Model, source: Source | undefined, tables: Source['tables']): void {
  if (source?.tables !== tables) changeSource(model, source, { tables })
}

export function showMessage(model: Model, tone: Message['tone'], text: string): void {
  model.update((state) => {
    state.message = { tone, text }
  })
}

/** An error's message as a sentence, without the package's prefix. */
export function reasonOf(error: unknown): string {
  const text = error instanceof Error ? error.message : String(error)
  return text
    .replace(
      /^storelens: (the|this|that|a|an|no|there) /,
      (_, word: string) => `${word[0]!.toUpperCase()}${word.slice(1)} `,
    )
    .replace(/^storelens: /, '')
}
