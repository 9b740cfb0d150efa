import type { View } from '../view.ts'
import { PersistedView } from './persisted-view.tsx'

export const persistedView: View = { id: 'persisted', title: 'Persisted', Component: PersistedView }
