import type { View } from '../view.ts'
import { StoresView } from './stores-view.tsx'

export const storesView: View = { id: 'stores', title: 'Stores', Component: StoresView }
