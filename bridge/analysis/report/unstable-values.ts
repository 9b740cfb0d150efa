// Follows a new but equal prop or context value to the line that makes it.
import type { FindingRow, OriginRow } from '../../protocol/renders.ts'
import type { Fresh, SourceElement, SourceProp } from '../../protocol/source.ts'
import type { Line } from './cures.ts'
import { givenPlace, lineIn, lineOfElement } from './lines.ts'
import { neighbourOf, type LoggedRender, type RenderLog } from './renders.ts'
import { isSamePlace } from './source.ts'

/** New but equal values that one render made, and gave to one element. */
export interface UnstableValues {
  /** The render that they caused. */
  readonly render: LoggedRender
  readonly symptom: FindingRow | undefined
  readonly origins: readonly OriginRow[]
  /** How the maker came by the first of them: its origin's `kind`. */
  readonly how: string
  readonly maker: LoggedRender | undefined
  /** The render to which the maker gave them as props. With none, it gave them to a provider. */
  readonly receiver: LoggedRender | undefined
  /** What the maker calls them. */
  readonly given: readonly string[]
  readonly element: SourceElement | undefined
  readonly props: readonly SourceProp[]
  /** Set if they are all one variable's value. */
  readonly variable: Fresh | undefined
  readonly line: Line
}

export const isCopy = ({ kind }: OriginRow): boolean => kind === 'state' || kind === 'store'

/** Where each name of a symptom came from. With no word of that, the nearest render above is taken to have made it. */
export function originsOf(render: LoggedRender, { fault, names }: FindingRow): OriginRow[] {
  const { origins, causes } = render.row
  const ofContext = fault === 'context'
  const contexts = causes.filter(({ kind }) => kind === 'context').length
  return names.map((name, at) => {
    // The report has renamed the contexts, which come first.
    const found = ofContext ? origins?.[at] : origins?.slice(contexts).find((one) => one.name === name)
    const receiver = ofContext ? undefined : render.position
    const maker = (render.parent ?? render.above)?.position
    if (!found) return { name, given: name, kind: 'made', maker, receiver }
    return ofContext && found.given === found.name ? { ...found, name, given: name } : found
  })
}

function providerOf(
  log: RenderLog,
  render: LoggedRender,
  maker: LoggedRender | undefined,
  origin: OriginRow,
) {
  const contexts = [render, render.above, render.parent]
    .flatMap((reader) => reader?.row.causes ?? [])
    .map(({ context }) => log.contexts.get(context))
  const element = contexts.find((context) => context?.provider === maker?.component)?.element
  return {
    element,
    line: lineIn(maker?.component, element ?? givenPlace(log, maker?.component, origin.element)),
  }
}

export function traceValues(
  log: RenderLog,
  render: LoggedRender,
  symptom: FindingRow | undefined,
  origins: readonly OriginRow[],
): UnstableValues {
  const [origin] = origins as [OriginRow]
  const maker = origin.maker === render.position ? undefined : neighbourOf(render, origin.maker)
  const receiver = neighbourOf(render, origin.receiver)
  const given = [...new Set(origins.map((one) => log.components.rename(one.given)))]
  const { element, line } = receiver
    ? lineOfElement(log, maker?.component, receiver, given)
    : providerOf(log, render, maker, origin)
  const props =
    element?.props.filter(({ name }) => (receiver ? given.includes(name) : name === 'value')) ?? []
  const made = props[0]?.fresh
  const isOne =
    props.length === given.length && props.every(({ fresh }) => isSamePlace(fresh?.place, made?.place))
  const variable = isOne && (made?.variable || made?.returnedBy) ? made : undefined
  const memo = maker?.component.hooks.get(origin.hookIndex ?? -1)?.place
  const at =
    memo ?? variable?.place ?? (props[0] && lineIn(maker?.component, made?.place ?? props[0]).at) ?? line.at
  const how = origin.kind
  return {
    render,
    symptom,
    origins,
    how,
    maker,
    receiver,
    given,
    element,
    props,
    variable,
    line: { ...line, at },
  }
}
