const pad = (number: number, digits: number): string => String(number).padStart(digits, '0')

// `toLocaleString` builds a formatter at each call, which was a third of the time of drawing a view.
const numbers = new Intl.NumberFormat('en-US')

export const formatNumber = (number: number): string => numbers.format(number)

/** `1 render`, `2,000 renders`. */
export const formatCount = (count: number, one: string, many = `${one}s`): string =>
  `${formatNumber(count)} ${count === 1 ? one : many}`

/** The local time of day, to the millisecond. An imported action may have none, and then has 0. */
export function formatTime(epochMs: number): string {
  if (!epochMs) return '–'
  const date = new Date(epochMs)
  return `${pad(date.getHours(), 2)}:${pad(date.getMinutes(), 2)}:${pad(date.getSeconds(), 2)}.${pad(date.getMilliseconds(), 3)}`
}

export function formatDuration(ms: number): string {
  if (ms < 10) return `${ms.toFixed(1)} ms`
  if (ms < 1000) return `${Math.round(ms)} ms`
  if (ms < 60_000) return `${(ms / 1000).toFixed(1)} s`
  if (ms < 3_600_000) return `${Math.round(ms / 60_000)} min`
  return ms < 172_800_000 ? `${Math.round(ms / 3_600_000)} h` : `${Math.round(ms / 86_400_000)} days`
}

/** The length of a text. What it takes in bytes depends on where it is stored. */
export const formatCharacters = (length: number): string => formatCount(length, 'character')

export function formatBytes(bytes: number): string {
  if (bytes < 1000) return `${bytes} B`
  return bytes < 1e6 ? `${(bytes / 1000).toFixed(1)} kB` : `${(bytes / 1e6).toFixed(1)} MB`
}

/** Whether each word of a filter is in one of the texts, in any case. */
export function matchesFilter(filter: string, ...texts: (string | null | undefined)[]): boolean {
  const text = texts.join('\n').toLowerCase()
  return filter
    .toLowerCase()
    .split(/\s+/)
    .every((word) => text.includes(word))
}
