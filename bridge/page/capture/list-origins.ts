import type { Fiber } from '../react/fiber.ts'
import type { Input } from './explanation.ts'
import { Origins, type Origin } from './origins.ts'
import type { SeenRender } from './seen-render.ts'

/** Rows of one list whose values are followed. The later ones get the answer of the last of these. */
const FOLLOWED_ROWS = 3

/** An answer for one render, which holds for the same place in another row. */
interface Answer<Found> {
  rows: number
  render: SeenRender
  found: Found
}

/** What the renders share that differ only in which row of a list they are in. */
class Spot {
  readonly below = new Map<unknown, Map<number, Spot>>()
  readonly origins = new Map<string, Answer<Origin>>()
  writer: Answer<SeenRender | undefined> | undefined
}

/** The render that is as far above `render` as `found` is above `earlier`. */
function counterpart(found: SeenRender | undefined, earlier: SeenRender, render: SeenRender) {
  let [above, own]: (SeenRender | undefined)[] = [earlier, render]
  for (; above && above !== found; above = above.around) own = own?.around
  return own
}

/** A number for where a render is in the one around it, and for how much of it changed. Rows with keys have the same. */
function slotOf({ fiber, around, inputs, parent }: SeenRender): number {
  let slot = 2 * inputs.length + (parent ? 1 : 0)
  for (let step: Fiber | null = fiber!; step && step !== around?.fiber; step = step.return)
    slot = (Math.imul(slot, 1021) + (step.key === null ? step.index + 2 : 1)) | 0
  return slot
}

/** The same code makes each row of a list, so its values are followed up the tree for the first few only. */
export class ListOrigins extends Origins {
  private readonly spots = new Map<SeenRender | undefined, Spot>([[undefined, new Spot()]])

  private spotOf(render: SeenRender | undefined): Spot {
    const known = this.spots.get(render)
    if (known) return known
    const { below } = this.spotOf(render!.around)
    const { type } = render!.fiber!
    const slots = below.get(type) ?? below.set(type, new Map()).get(type)!
    const slot = slotOf(render!)
    const spot = slots.get(slot) ?? slots.set(slot, new Spot()).get(slot)!
    this.spots.set(render, spot)
    return spot
  }

  override originOf(render: SeenRender, input: Input): Origin {
    // Two contexts with no names can have one label.
    if (input.kind !== 'props') return super.originOf(render, input)
    const { origins } = this.spotOf(render)
    const last = origins.get(input.name)
    if (last && last.rows >= FOLLOWED_ROWS) {
      const { maker, receiver } = last.found
      return {
        ...last.found,
        maker: counterpart(maker, last.render, render),
        receiver: counterpart(receiver, last.render, render),
      }
    }
    const found = super.originOf(render, input)
    origins.set(input.name, { rows: (last?.rows ?? 0) + (last?.render === render ? 0 : 1), render, found })
    return found
  }

  /** The render that wrote the element of an update. */
  writerOfUpdate(render: SeenRender): SeenRender | undefined {
    const spot = this.spotOf(render)
    const last = spot.writer
    if (last && last.rows >= FOLLOWED_ROWS) return counterpart(last.found, last.render, render)
    const found = this.writerOf(render.fiber!, render.parent)
    spot.writer = { rows: (last?.rows ?? 0) + 1, render, found }
    return found
  }
}
