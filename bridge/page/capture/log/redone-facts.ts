import type { OriginRow, RedoneRow } from '../../../protocol/renders.ts'
import { hookHolding, rerunsOf, type Rerun } from '../../react/hooks.ts'
import { likeness } from '../../values/likeness.ts'
import type { Input } from '../explanation.ts'
import type { SeenRender } from '../seen-render.ts'

/** Hooks of one render, and dependencies of one hook. */
const MOST_HOOKS = 12
const MOST_DEPENDENCIES = 4

export interface RedoneFacts {
  readonly rows: RedoneRow[]
  /** The old and the new value of each dependency. */
  readonly values: { kind: 'dependency'; name: string; before: unknown; after: unknown }[]
}

function describe({ kind, hookIndex, cleansUp, before, after }: Rerun, { fiber }: SeenRender): RedoneRow {
  const dependencies: RedoneRow['dependencies'] = []
  for (let index = 0; before && after && index < after.length; index++) {
    const [old, now] = [before[index], after[index]]
    if (Object.is(old, now)) continue
    const isObject = Object(now) === now
    const fromHook = isObject ? hookHolding(fiber!, now) : undefined
    dependencies.push({
      index,
      equal: isObject && likeness(old, now) > 0,
      fromHook: fromHook === hookIndex ? undefined : fromHook,
    })
  }
  // Those that really changed come first, so that a cut never hides one.
  dependencies.sort((a, b) => +a.equal - +b.equal).splice(MOST_DEPENDENCIES)
  return { kind, hookIndex, cleansUp: cleansUp || undefined, dependencies }
}

const ranForNothing = ({ kind, dependencies }: RedoneRow): boolean =>
  kind !== 'callback' && !!dependencies[0]?.equal

/**
 * The effects, memos and callbacks that ran again. Unless `all`, only those that ran for nothing, with what they depend
 * on. `originOf` follows a prop or a context's value to its maker.
 */
export function findRedone(
  render: SeenRender,
  all: boolean,
  originOf: (input: Input) => OriginRow,
): RedoneFacts | undefined {
  const { fiber, inputs } = render
  const reruns = rerunsOf(fiber!, fiber!.alternate!, true)
  if (!all && reruns.every(({ kind }) => kind === 'callback')) return
  const described = new Map(reruns.map((rerun) => [rerun.hookIndex, { rerun, row: describe(rerun, render) }]))
  const candidates = [...described.values()]
  const wanted = new Set(candidates.filter(({ row }) => ranForNothing(row)))
  for (const { row } of wanted)
    for (const { fromHook = -1 } of row.dependencies)
      if (described.has(fromHook)) wanted.add(described.get(fromHook)!)
  if (all) for (const one of candidates) wanted.add(one)
  if (!wanted.size) return

  const facts: RedoneFacts = { rows: [], values: [] }
  for (const { rerun, row } of [...wanted].slice(0, MOST_HOOKS)) {
    for (const dependency of row.dependencies) {
      const [before, after] = [rerun.before![dependency.index], rerun.after![dependency.index]]
      const given =
        dependency.equal &&
        inputs.find((input) => input.after === after && /^(props|context)$/.test(input.kind))
      if (given) Object.assign(dependency, { origin: originOf(given), fromHook: undefined })
      facts.values.push({ kind: 'dependency', name: `${row.hookIndex}.${dependency.index}`, before, after })
    }
    facts.rows.push(row)
  }
  return facts
}
