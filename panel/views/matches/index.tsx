import type { View } from '../view.ts'
import { EntryMatches } from './entry-matches.tsx'
import { Matches } from './matches.tsx'

export const matchesView: View = {
  id: 'matches',
  title: 'Matches',
  Component: Matches,
  EntrySection: EntryMatches,
}
