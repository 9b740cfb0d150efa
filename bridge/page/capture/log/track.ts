import { RAW_PLACES } from '../../../protocol/places.ts'
import type { Input } from '../../../protocol/topics.ts'
import type { Agent } from '../../agent/types.ts'
import type { Period, Timing } from '../../time/timing.ts'
import type { CommitWake } from './commit-wakes.ts'
import type { RawPlaces } from './raw-places.ts'

type PlaceName = Input<'track.name'>['places'][number]

/** `call` and `component` are raw places. `update` and `label` are what the page itself calls them. */
interface DrawnUpdate {
  readonly period: Period
  readonly call: number | undefined
  readonly update: string
  readonly component: number
  readonly label: string
}

const COLOURS = { Interactions: 'primary', Updates: 'secondary', Lines: 'secondary-light', Wakes: 'tertiary' }
const MOST_UNNAMED = 500
/** With DevTools open an entry costs as much as a small render, so of a feed's quick commits only a few are drawn. */
const QUICK_MS = 4
const BETWEEN_QUICK_MS = 250

/** Chrome drops these at once unless it is recording. Unlike a `performance.measure`, the app cannot see them. */
function draw(track: keyof typeof COLOURS, label: string, { from, to }: Period): void {
  const { timeStamp } = console as { timeStamp?(...args: unknown[]): void }
  timeStamp?.call(console, label, from, to, track, 'Storelens', COLOURS[track])
}

/** Draws the Storelens track of Chrome's Performance panel. */
export function createTrack(agent: Agent, places: RawPlaces) {
  const names = new Map<number, PlaceName>()
  /** Those whose line has yet to be read from a source map. */
  let unnamed: DrawnUpdate[] = []

  let lastQuick = -Infinity

  function isWorthDrawing({ untimed, event, lastRender: period }: Timing): boolean {
    if (untimed || !period) return false
    if (event || period.to - period.from >= QUICK_MS || period.to === lastQuick) return true
    if (period.to - lastQuick < BETWEEN_QUICK_MS) return false
    lastQuick = period.to
    return true
  }

  const nameOf = (place: number | undefined, otherwise: string): string =>
    names.get(place!)?.name ?? agent.text(otherwise)

  const titleOf = ({ call, update, component, label }: DrawnUpdate): string =>
    `${nameOf(call, update)} → ${nameOf(component, label)}`

  /** Returns whether its place has been worked out, even if that gave no line. */
  function drawLine(update: DrawnUpdate): boolean {
    const place = names.get(update.call!)
    if (place?.line) draw('Lines', `${place.line}: ${titleOf(update)}`, update.period)
    return !!place
  }

  agent.command('track.name', (input) => {
    for (const place of input.places) names.set(place.id, place)
    for (const id of names.keys()) {
      if (names.size <= RAW_PLACES) break
      names.delete(id)
    }
    unnamed = unnamed.filter((line) => !drawLine(line))
  })

  return {
    /** Drawn once it has been painted, from its first handler to the end of that frame. */
    addInteraction(title: string, { dispatch, began, firstPaint }: Timing): void {
      draw('Interactions', title, { from: dispatch?.from ?? began, to: firstPaint!.to })
    },

    /** A production build has no time for one component, so each lies over the whole render. */
    addCommit(wakes: readonly CommitWake[]): void {
      const drawn = new Set<unknown>()
      for (const { name, fiber, trigger, update, traced, renders } of wakes) {
        if (!trigger.timing || !isWorthDrawing(trigger.timing)) continue
        const period = trigger.timing.lastRender!
        const component = places.ofComponent(name, fiber)
        const call = traced && places.ofCall(traced.stack.text)
        const entry = { period, call, update, component, label: name.label }
        if (!traced || !drawn.has(traced)) {
          drawn.add(traced)
          draw('Updates', titleOf(entry), period)
          if (call !== undefined && !drawLine(entry) && unnamed.push(entry) > MOST_UNNAMED) unnamed.shift()
        }
        draw('Wakes', `${nameOf(component, name.label)}: ${renders} render${renders > 1 ? 's' : ''}`, period)
      }
    },
  }
}
