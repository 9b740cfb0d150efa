import { useCallback, useEffect, useMemo, useState } from 'react'
import { BATCH_MS } from '../../../bridge/protocol/limits.ts'
import { findRow } from '../../../bridge/protocol/tables.ts'
import { useCan, useCommand, useStatus, useTable } from '../../model/hooks.ts'
import type { Entry } from './lines.ts'

/** Long enough for the page to have reported where it is. */
const SETTLE_MS = BATCH_MS * 5

const START_OF_LOG = 0

export interface Travel {
  /** If not, the page has only stores that can be read. */
  offered: boolean
  possible: boolean
  canJumpTo(entry: Entry): boolean
  /** For an entry after the one on show: whether the app lacks it. A write brings its own store back to the present. */
  hasUndone(entry: Entry): boolean
  /** The entries that changed a store, which are the places to stop at. */
  stops: readonly Entry[]
  /** The index of the stop that the app shows. In the present it is the last, and before the first it is -1. */
  position: number
  /** The entry that the app shows, or `null` in the present. */
  shown: number | null
  jumpTo(entry: number): void
  moveTo(position: number): void
}

export function useTravel(onMove: (entry: number) => void): Travel {
  const timeline = useTable('timeline')
  const reported = useStatus()?.travel ?? null
  const run = useCommand()
  const stores = useTable('stores')
  const offered = !stores.length || stores.some((store) => !store.readOnly)
  const possible = useCan('travel') && offered
  const canJumpTo = useCallback((entry: Entry) => !findRow(stores, entry.store)?.readOnly, [stores])
  const stops = useMemo(
    () => timeline.filter((entry) => entry.kind === 'change' && canJumpTo(entry)),
    [timeline, canJumpTo],
  )
  // Keys repeat faster than the page reports, so each step counts from the last one asked for.
  const [asked, setAsked] = useState<{ entry: number | null }>()
  useEffect(() => {
    const timer = asked && setTimeout(() => setAsked(undefined), SETTLE_MS)
    return () => clearTimeout(timer)
  }, [asked])
  const shown = asked ? asked.entry : reported

  function jumpTo(id: number): void {
    if (!possible) return
    const entry = id >= (stops.at(-1)?.id ?? 0) ? null : id
    setAsked({ entry })
    onMove(id)
    void run('travel', { entry })
  }
  return {
    offered,
    possible,
    canJumpTo,
    hasUndone: ({ store }) => findRow(stores, store)?.inPast ?? true,
    stops,
    shown,
    position: stops.findLastIndex((entry) => entry.id <= (shown ?? Infinity)),
    jumpTo,
    moveTo(position) {
      const id = position === -1 && stops.length ? START_OF_LOG : stops[position]?.id
      if (id !== undefined) jumpTo(id)
    },
  }
}
