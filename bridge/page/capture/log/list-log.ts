import type { Agent, RowBody } from '../../agent/types.ts'
import { descend, isComponent, isElement, type Fiber } from '../../react/fiber.ts'
import { elementsOf } from '../../react/mounted.ts'
import type { SeenRender } from '../seen-render.ts'
import type { RawPlaces } from './raw-places.ts'

/** Rows of one list that are looked for on the screen. */
const SAMPLE = 50

function firstComponent(row: Fiber): Fiber | undefined {
  let found = isComponent(row) ? row : undefined
  descend(row, (fiber) => !(found ??= isComponent(fiber) ? fiber : undefined))
  return found
}

/** Lists the long lists that mount, once the browser has said how much of each is in sight. It forces no layout. */
export function createListLog(agent: Agent, places: RawPlaces, componentsAbove: (fiber: Fiber) => number[]) {
  const log = agent.log('lists', (list: RowBody<'lists'> & { id: number }) => list)

  function measure(rows: readonly Fiber[], facts: Omit<RowBody<'lists'>, 'visible'>): void {
    const step = Math.ceil(rows.length / SAMPLE)
    const sample = rows
      .filter((_, at) => at % step === 0)
      .flatMap((row) => (isElement(row) ? (row.stateNode as Element) : (elementsOf(row)[0] ?? [])))
    // A closed select shows none of its options, and cannot be made virtual.
    if (!sample.length || sample[0]!.localName === 'option') return
    const observer = new IntersectionObserver((entries) => {
      observer.disconnect()
      if (!entries.every(({ target }) => target.isConnected)) return
      const visible = Math.round(
        (entries.filter(({ isIntersecting }) => isIntersecting).length / entries.length) * facts.rows,
      )
      log.add({ ...facts, id: agent.nextId(), visible })
    })
    for (const element of sample) observer.observe(element)
  }

  return {
    clear: (): void => log.clear(),

    /** `parent` has got hundreds of new children in this commit. */
    add(parent: Fiber, commit: number, renders: readonly SeenRender[]): void {
      const rows: Fiber[] = []
      for (let row = parent.child; row; row = row.sibling)
        if (!row.alternate && row.key !== null) rows.push(row)
      const first = firstComponent(rows[0]!)
      if (!first || typeof IntersectionObserver === 'undefined') return
      const [component, ...holders] = componentsAbove(first)
      const { position } = renders.find(({ fiber }) => fiber === first) ?? {}
      measure(rows, {
        commit,
        component,
        holders,
        position,
        element: places.ofElement(rows[0]!),
        rows: rows.length,
      })
    },
  }
}
