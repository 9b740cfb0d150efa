import type { View } from '../view.ts'
import { EntryBadge, EntrySection } from './entry-renders.tsx'
import { RendersView } from './renders-view.tsx'

export const rendersView: View = {
  id: 'renders',
  title: 'Renders',
  Component: RendersView,
  EntryBadge,
  EntrySection,
}
