import type { Output } from '../../bridge/protocol/topics.ts'
import { useQuery, useTable, type Query } from './hooks.ts'
import { useThrottled } from './use-throttled.ts'

const TYPING_MS = 200
const REFRESH_MS = 2000

/** Has the page look for text in all states and in its log, deeper than any preview goes. */
export function useSearch(filter: string): Query<Output<'search'>> {
  const text = useThrottled(filter.trim(), TYPING_MS)
  const newest = useTable('timeline').at(-1)?.id
  const version = useThrottled(text && newest, REFRESH_MS)
  return useQuery('search', text && filter.trim() ? { text } : undefined, version)
}
