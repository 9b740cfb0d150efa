import { matchesView } from './matches/index.tsx'
import { persistedView } from './persisted/index.tsx'
import { rendersView } from './renders/index.tsx'
import { storesView } from './stores/index.tsx'
import { subscriptionsView } from './subscriptions/index.tsx'
import { timelineView } from './timeline/index.tsx'
import { undoView } from './undo/index.tsx'
import type { View } from './view.ts'

export const views: readonly View[] = [
  storesView,
  timelineView,
  rendersView,
  subscriptionsView,
  persistedView,
  undoView,
  matchesView,
]
