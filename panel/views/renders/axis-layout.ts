const NARROWEST = 7
/** A slot with a label is as wide as the room allows, between these. */
const LABELLED = 84
const WIDEST = 150
/** A pause takes this many pixels for each second, up to a limit, or one break would crowd all else into a corner. */
const PIXELS_A_SECOND = 12
const LONGEST_PAUSE = 36
/** The most of the room that pauses get. */
const PAUSE_SHARE = 0.15
/** The least distance between two clock times. */
const TICK_DISTANCE = 90

export interface Slot {
  left: number
  width: number
  /** If not, its words are in the tooltip alone. */
  labelled: boolean
  /** Whether the clock time stands under it. */
  tick: boolean
}

/**
 * Places interactions along the axis by their times, which are in order, with no two on top of each other. As many
 * as there is room for get a label, those of the most weight first.
 */
export function layOutAxis(items: readonly { time: number; weight: number }[], room: number): Slot[] {
  const pauses = items.map(({ time }, at) =>
    Math.min(LONGEST_PAUSE, ((time - (items[at - 1]?.time ?? time)) / 1000) * PIXELS_A_SECOND),
  )
  const paused = pauses.reduce((sum, pause) => sum + pause, 0)
  const squeeze = paused ? Math.min(1, (room * PAUSE_SHARE) / paused) : 1
  const spare = Math.max(0, room - paused * squeeze - items.length * NARROWEST)
  const labels = Math.floor(spare / (LABELLED - NARROWEST))
  const labelled = new Set(labels ? items.toSorted((a, b) => b.weight - a.weight).slice(0, labels) : [])
  const wide = Math.min(WIDEST, NARROWEST + Math.floor(spare / (labelled.size || items.length)))
  let [end, lastTick] = [0, -Infinity]
  return items.map((item, at) => {
    const left = end + pauses[at]! * squeeze
    const width = labelled.has(item) || !labelled.size ? wide : NARROWEST
    const tick = left - lastTick >= TICK_DISTANCE
    if (tick) lastTick = left
    end = left + width
    return { left: Math.floor(left), width, labelled: labelled.has(item), tick }
  })
}
