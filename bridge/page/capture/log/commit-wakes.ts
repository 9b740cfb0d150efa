import { storeName } from '../store-wakes.ts'
import type { Fiber } from '../../react/fiber.ts'
import type { ComponentName } from '../../react/names.ts'
import type { TracedUpdate } from '../../react/root-updates.ts'
import type { Trigger } from '../../react/triggers.ts'
import type { FoundCause } from '../causes.ts'
import type { SeenRender } from '../seen-render.ts'
import { asksItself } from '../update-lines.ts'

/** The instances of one component that rendered in a commit for an update of their own. */
export interface CommitWake {
  readonly name: ComponentName
  readonly fiber: Fiber
  readonly trigger: Trigger
  /** As `cart.add`, or `state 2`. */
  readonly update: string
  readonly traced: TracedUpdate | undefined
  /** Theirs, and all that they dragged along. */
  renders: number
}

const MOST_WAKES = 10

function describe(cause: FoundCause): string {
  if (cause.kind === 'store') return `${storeName(cause.store)}.${cause.action}`
  return cause.kind === 'state' ? `state ${cause.hook + 1}` : cause.kind === 'self' ? 'own update' : 'a store'
}

/** The first few of a commit. */
export function wakesOf(renders: readonly SeenRender[]): CommitWake[] {
  const wakes: CommitWake[] = []
  let previous: SeenRender | undefined
  let wake: CommitWake | undefined
  for (const render of renders) {
    const { above } = render
    // Most renders are a child or a sibling of the one before.
    if (!above || (above !== previous && above !== previous?.above)) {
      let top = render
      while (top.above) top = top.above
      const { name, fiber, trigger, causes, updates } = top
      wake = updates && wakes.find((other) => other.name.id === name.id)
      if (!wake && updates && trigger && wakes.length < MOST_WAKES) {
        const at = causes.findIndex(asksItself)
        wake = {
          name,
          fiber: fiber!,
          trigger,
          update: describe(causes[at]!),
          traced: updates[at],
          renders: 0,
        }
        wakes.push(wake)
      }
    }
    if (wake) wake.renders++
    previous = render
  }
  return wakes
}
