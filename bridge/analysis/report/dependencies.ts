// Why an effect, a memo or a callback ran again: the dependency, and the line that makes its value.
import type { RedoneRow } from '../../protocol/renders.ts'
import type { Fresh, Place } from '../../protocol/source.ts'
import type { Value } from '../../protocol/value.ts'
import { changedNames } from './changed-names.ts'
import type { KnownComponent } from './components.ts'
import type { LoggedRender, RenderLog } from './renders.ts'
import { ingredientsOf } from './source.ts'
import { traceValues } from './unstable-values.ts'
import { hookUseAt, type HookUse } from './wakes.ts'

type DependencyRow = RedoneRow['dependencies'][number]

/** One link of the chain from a dependency to the line that makes its value. */
export interface Link {
  readonly name: string
  readonly at: Place | null
  readonly component: KnownComponent
}

export interface Dependency {
  /** As the source has it, or else as "dependency 2". */
  readonly name: string
  /** It is new but equal, or a function with the same code. */
  readonly equal: boolean
  readonly before: Value | undefined
  readonly after: Value | undefined
  /** Through callbacks, memos and props. The last link is where the value is made, as far as that is known. */
  readonly chain: readonly Link[]
  /** What the source makes anew there. */
  readonly fresh: Fresh | undefined
  /** It is the value of a state, which was set to a copy. */
  readonly isState: boolean
  /** What it is made from and has really changed, so that a memo of it would not hold. */
  readonly changing: readonly string[]
}

export interface Redone extends HookUse {
  readonly row: RedoneRow
  readonly dependencies: readonly Dependency[]
}

/** A chain longer than this has gone round in a circle, which only a damaged file can do. */
const LONGEST_CHAIN = 20

export const useOf = ({ component }: LoggedRender, hookIndex: number): HookUse =>
  hookUseAt(component.hooks.get(hookIndex), component)

const nameOf = (use: HookUse, { index }: DependencyRow): string =>
  use.hook?.dependencies?.[index]?.name || `dependency ${index + 1}`

function changingIn(
  render: LoggedRender,
  use: HookUse | undefined,
  fresh: Fresh | undefined,
  log: RenderLog,
): string[] {
  if (!fresh?.isFunction) return []
  const bodies = [use?.body, render.component.body]
  const ingredients = bodies.flatMap((body) => [...ingredientsOf(body, fresh.uses)])
  return changedNames(log, render).filter((name) => ingredients.includes(name))
}

type Trace = Pick<Dependency, 'chain' | 'fresh' | 'isState' | 'changing'>

function trace(
  render: LoggedRender,
  hookIndex: number,
  row: DependencyRow,
  log: RenderLog,
  chain: Link[],
): Trace {
  const { component } = render
  const use = useOf(render, hookIndex)
  const name = nameOf(use, row)
  const end = (at: Place | null | undefined, holder = component): Link[] => [
    ...chain,
    { name, at: at ?? use.at, component: holder },
  ]
  const follow = (holder: LoggedRender, index: number | undefined, at: Place | null): Trace | undefined => {
    const next = holder.row.redone?.find((one) => one.hookIndex === index)?.dependencies
    const cause = next?.find(({ equal }) => !equal) ?? next?.[0]
    if (!cause || chain.length > LONGEST_CHAIN) return
    const traced = trace(holder, index!, cause, log, end(at, holder.component))
    return cause.equal ? traced : { ...traced, changing: [traced.chain[chain.length + 1]!.name] }
  }

  if (row.fromHook !== undefined) {
    const source = useOf(render, row.fromHook)
    const isState = !render.row.redone?.some((one) => one.hookIndex === row.fromHook)
    return (
      follow(render, row.fromHook, source.at) ?? {
        chain: end(source.at),
        fresh: undefined,
        isState,
        changing: [],
      }
    )
  }
  if (row.origin) {
    const { maker, line, props, variable } = traceValues(log, render, undefined, [row.origin])
    const fresh = variable ?? props[0]?.fresh
    const isState = row.origin.kind === 'state' || row.origin.kind === 'store'
    const changing = maker ? changingIn(maker, undefined, fresh, log) : []
    const followed = maker && follow(maker, row.origin.hookIndex, line.at)
    return followed ?? { chain: end(maker && line.at, maker?.component), fresh, isState, changing }
  }
  const fresh = use.hook?.dependencies?.[row.index]?.fresh
  return { chain: end(fresh?.place), fresh, isState: false, changing: changingIn(render, use, fresh, log) }
}

export function explainRedone(render: LoggedRender, row: RedoneRow, log: RenderLog): Redone {
  const use = useOf(render, row.hookIndex)
  const dependencies = row.dependencies.map((dependency): Dependency => {
    const key = `${row.hookIndex}.${dependency.index}`
    const { before, after } =
      render.row.values.find(({ kind, name }) => kind === 'dependency' && name === key) ?? {}
    const traced = trace(render, row.hookIndex, dependency, log, [])
    return { name: nameOf(use, dependency), equal: dependency.equal, before, after, ...traced }
  })
  return { ...use, row, dependencies }
}

/** Whether the app has written this effect or memo itself, as against a library's hook. */
export const isAppsOwn = ({ hook }: HookUse, { component }: LoggedRender): boolean =>
  !component.library && !!hook && !hook.from

/** Each time that one hook of one component ran again. */
export interface Repeats {
  readonly hookIndex: number
  readonly runs: { render: LoggedRender; row: RedoneRow }[]
}

export function repeatsIn({ renders }: RenderLog): Repeats[] {
  const repeats = new Map<string, Repeats>()
  for (const render of renders) {
    for (const row of render.component.library ? [] : (render.row.redone ?? [])) {
      const key = `${render.component.id} ${row.hookIndex}`
      if (!repeats.get(key)?.runs.push({ render, row }))
        repeats.set(key, { hookIndex: row.hookIndex, runs: [{ render, row }] })
    }
  }
  return [...repeats.values()]
}
