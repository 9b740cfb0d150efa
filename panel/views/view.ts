import { createContext, type ComponentType } from 'react'
import type { Row } from '../../bridge/protocol/topics.ts'
import type { ViewId } from '../model/model.ts'

/** A tab of the panel. It reads tables and sends commands through the hooks of `model/`. */
export interface View {
  id: ViewId
  title: string
  Component: ComponentType
  /** What this topic knows of a timeline entry, as a `Section` of its details, or nothing. */
  EntrySection?: ComponentType<{ entry: Row<'timeline'> }>
  /** The same in a word or two, for the entry's row. */
  EntryBadge?: ComponentType<{ entry: Row<'timeline'> }>
}

export const ViewsContext = createContext<readonly View[]>([])
