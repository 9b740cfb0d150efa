import type { StorePart } from '../../../library/probe/types.ts'
import { RELAY_EVENT } from '../../protocol/lifecycle.ts'
import { dispatchOnWindow } from '../../protocol/window-events.ts'
import type { Context } from './context.ts'
import { quietly } from './quietly.ts'
import type { Timeline } from './timeline.ts'
import type { Change } from '../../../library/probe/data.ts'

const RELAY_CHECK_MS = 1000

/** An extension that is reloaded or removed says no goodbye, so its relay is asked now and then whether it is there. */
function whenExtensionGoes(react: () => void): () => void {
  const ask = (): boolean =>
    typeof window !== 'undefined' && !dispatchOnWindow(new window.Event(RELAY_EVENT, { cancelable: true }))
  if (!quietly(ask)) return () => {}
  const timer = setInterval(() => {
    if (ask()) return
    clearInterval(timer)
    react()
  }, RELAY_CHECK_MS)
  return () => clearInterval(timer)
}

export interface Travel {
  /** The entry that some store is showing, or `null` when all are in the present. */
  shownEntry(): number | null
  /** The state that a store in the past will return to. */
  presentOf(store: StorePart): unknown
}

/** Shows the app its past. */
export function serveTravel(context: Context, timeline: Timeline, onMove: () => void): Travel {
  /** A write ends a store's visit, so its present cannot change meanwhile. */
  const presents = new WeakMap<StorePart, unknown>()
  let shown: number | null = null

  /** The state just after an entry, of each store that has changed since. */
  function pastStates(id: number): Map<StorePart, unknown> {
    if (id) timeline.entry(id)
    const states = new Map<StorePart, unknown>()
    const earlier = new Map<StorePart, Change>()
    for (const { id: at, event } of timeline.log.items) {
      if (!event || states.has(event.store)) continue
      if (at <= id) earlier.set(event.store, event.change)
      else states.set(event.store, earlier.get(event.store)?.state ?? event.change.previous)
    }
    return states
  }

  function travel(id: number | null): void {
    const states = id === null ? undefined : pastStates(id)
    const moving = [...(states?.keys() ?? [])]
    if (moving.length && moving.every((store) => store.readOnly)) {
      travel(null)
      throw new Error(
        'storelens: the stores that have changed since then can only be read, so the app stays in the present.',
      )
    }
    const failures: unknown[] = []
    shown = id
    onMove()
    for (const store of context.parts('store')) {
      if (store.readOnly) continue
      try {
        const state = states?.get(store) as object
        if (!states?.has(store)) {
          presents.delete(store)
          if (store.inPast()) store.travel()
        } else if (!store.inPast()) {
          presents.set(store, store.state())
          store.travel(state)
        } else if (store.state() !== state) store.travel(state)
      } catch (error) {
        // One store that cannot travel must not strand the others.
        failures.push(error)
      }
    }
    if (failures.length) throw failures[0]
  }

  context.command('travel', ({ entry }) => travel(entry))
  context.command('clear', () => {
    timeline.log.clear()
    travel(null)
  })
  context.command('stateAt', ({ entry }) => {
    const states = pastStates(entry)
    return context.parts('store').map((store) => {
      const last = timeline.log.items.findLast((item) => item.event && item.store === store)
      const state = states.has(store) ? states.get(store) : last ? last.event!.change.state : store.state()
      return { store: context.idOf(store), state: context.encode(state, { store, path: [] }) }
    })
  })

  // A write brings its store back to the present, and with the last of them the whole app.
  context.on('change', () => shown !== null && onMove())
  context.on('disposed', () => shown !== null && onMove())
  // With the panel closed, nothing would say that the app is in the past or bring it back.
  context.whileConnected(() => {
    const stopAsking = whenExtensionGoes(() => quietly(() => travel(null)))
    return () => {
      stopAsking()
      travel(null)
    }
  })

  return {
    shownEntry: () => (context.parts('store').some((store) => store.inPast()) ? shown : (shown = null)),
    presentOf: (store) => presents.get(store),
  }
}
