import type { Row } from '../../../bridge/protocol/topics.ts'

/** The paths that a store's last action changed, up to the entry that the app is showing. */
export function justChanged(
  timeline: readonly Row<'timeline'>[],
  store: number,
  shownEntry: number | null,
): string[] {
  const changes = timeline.filter(
    (entry) => entry.store === store && entry.kind === 'change' && entry.id <= (shownEntry ?? Infinity),
  )
  const last = changes.at(-1)
  const ofCall = changes.filter(
    (entry) => entry === last || (entry.callId !== undefined && entry.callId === last?.callId),
  )
  return [...new Set(ofCall.flatMap((entry) => entry.paths))]
}
