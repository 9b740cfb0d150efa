/** An interaction's slot is as wide as the room allows, between these. */
const NARROWEST = 8
const WIDEST = 150
/** A pause takes this many pixels for each second, up to a limit, or one break would crowd all else into a corner. */
const PIXELS_A_SECOND = 12
const LONGEST_PAUSE = 36
/** The least distance between two clock times. */
const TICK_DISTANCE = 90

export interface AxisLayout {
  /** The width of each slot. */
  slot: number
  /** Where each slot begins, and whether the clock time stands under it. */
  places: { left: number; tick: boolean }[]
  width: number
}

/** Places interactions along the axis by their times, which are in order, with no two on top of each other. */
export function layOutAxis(times: readonly number[], room: number): AxisLayout {
  const pauses = times.map((time, at) =>
    Math.min(LONGEST_PAUSE, ((time - (times[at - 1] ?? time)) / 1000) * PIXELS_A_SECOND),
  )
  const paused = pauses.reduce((sum, pause) => sum + pause, 0)
  // Pauses get a third of the room at most.
  const squeeze = paused ? Math.min(1, room / 3 / paused) : 1
  const slot = Math.max(NARROWEST, Math.min(WIDEST, Math.floor((room - paused * squeeze) / times.length)))
  let [end, lastTick] = [0, -Infinity]
  const places = pauses.map((pause) => {
    const left = end + pause * squeeze
    const tick = left - lastTick >= TICK_DISTANCE
    if (tick) lastTick = left
    end = left + slot
    return { left: Math.floor(left), tick }
  })
  return { slot, places, width: Math.floor(end) }
}
