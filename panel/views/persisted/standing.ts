import type { Row } from '../../../bridge/protocol/topics.ts'
import { formatDuration, formatTime, type Tone } from '../../widgets/index.ts'

export type Key = Row<'persisted'>
export type Contents = NonNullable<Key['contents']>
export type Entry = NonNullable<Contents['stored']>

/** How the storage stands to the live state, in a word. */
export function standingOf({ status, pending, contents }: Key): { word: string; tone: Tone } {
  if (status === 'error') return { word: 'error', tone: 'bad' }
  if (status === 'loading' || !contents) return { word: 'loading', tone: 'plain' }
  if (contents.unreadable || contents.stored?.problem) return { word: 'unreadable', tone: 'bad' }
  if (pending) return { word: 'unsaved', tone: 'warn' }
  if (!contents.stored) return { word: 'empty', tone: 'plain' }
  return contents.differenceCount ? { word: 'differs', tone: 'warn' } : { word: 'saved', tone: 'good' }
}

/** A time of day, with the date unless that is today's. */
export function formatMoment(time: number, now: number): string {
  const date = new Date(time)
  const clock = formatTime(time).slice(0, 8)
  return date.toDateString() === new Date(now).toDateString()
    ? clock
    : `${date.toLocaleDateString()} ${clock}`
}

export const formatExpiry = (time: number, now: number): string =>
  `${formatMoment(time, now)} (${time > now ? `in ${formatDuration(time - now)}` : 'expired'})`
