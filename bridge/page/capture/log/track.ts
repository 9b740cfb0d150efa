import { RAW_PLACES } from '../../../protocol/places.ts'
import type { Input } from '../../../protocol/topics.ts'
import type { Agent } from '../../agent/types.ts'
import type { Period, Timing } from '../../time/timing.ts'
import type { CommitWake } from './commit-wakes.ts'
import type { RawPlaces } from './raw-places.ts'

type PlaceName = Input<'track.name'>['places'][number]

/** An update whose line has yet to be read from a source map. */
interface Unnamed {
  readonly period: Period
  readonly call: number
  readonly update: string
  readonly component: number
  readonly label: string
}

const COLOURS = { Interactions: 'primary', Updates: 'secondary', Lines: 'secondary-light', Wakes: 'tertiary' }
const MOST_UNNAMED = 500

/** Chrome drops these at once unless it is recording. Unlike a `performance.measure`, the app cannot see them. */
function draw(track: keyof typeof COLOURS, label: string, { from, to }: Period): void {
  const { timeStamp } = console as { timeStamp?(...args: unknown[]): void }
  timeStamp?.call(console, label, from, to, track, 'Storelens', COLOURS[track])
}

/** Draws the Storelens track of Chrome's Performance panel. */
export function createTrack(agent: Agent, places: RawPlaces) {
  const names = new Map<number, PlaceName>()
  let unnamed: Unnamed[] = []

  const nameOf = (place: number | undefined, otherwise: string): string =>
    names.get(place!)?.name ?? agent.text(otherwise)

  /** Returns whether its place has been worked out, even if that gave no line. */
  function drawLine({ period, call, update, component, label }: Unnamed): boolean {
    const place = names.get(call)
    if (place?.line)
      draw('Lines', `${place.line}: ${nameOf(call, update)} of ${nameOf(component, label)}`, period)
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
        const period = trigger.timing?.untimed ? undefined : trigger.timing?.lastRender
        if (!period) continue
        const component = places.ofComponent(name, fiber)
        draw('Wakes', `${nameOf(component, name.label)}: ${renders} render${renders > 1 ? 's' : ''}`, period)
        if (drawn.has(traced ?? update)) continue
        drawn.add(traced ?? update)
        const call = traced && places.ofCall(traced.stack.text)
        draw('Updates', nameOf(call, update), period)
        if (call === undefined) continue
        const line = { period, call, update, component, label: name.label }
        if (!drawLine(line) && unnamed.push(line) > MOST_UNNAMED) unnamed.shift()
      }
    },
  }
}
