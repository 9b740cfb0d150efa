import type { View } from '../view.ts'
import { TimelineView } from './timeline-view.tsx'

export const timelineView: View = { id: 'timeline', title: 'Timeline', Component: TimelineView }
