// What the rules for new but equal values have in common.
import { codeSpan } from '../../protocol/code-spans.ts'
import { changedNames } from '../report/changed-names.ts'
import { keyOf, type Cure } from '../report/cures.ts'
import { lineIn } from '../report/lines.ts'
import type { LoggedRender, RenderLog } from '../report/renders.ts'
import { elementFor, ingredientsOf, spellPlace } from '../report/source.ts'
import { isCopy, type UnstableValues } from '../report/unstable-values.ts'
import { codeOfComponent, codeOfLine, listNames } from './wording.ts'
import { canBeWrapped } from './wrapping.ts'

/** Whether the maker has built the values itself, so that it could also keep them. */
export const isMade = ({ origins, maker }: UnstableValues): boolean =>
  origins.every((origin) => origin.kind !== 'changed') && !(maker && isCopy(origins[0]!))

/** The variables that have just changed and that the values are made from. A memo of those would not hold. */
export function changingIngredients({ maker, props }: UnstableValues, log: RenderLog): string[] {
  if (!maker) return []
  const functions = props.filter(({ fresh }) => fresh?.isFunction)
  const ingredients = ingredientsOf(
    maker.component.body,
    functions.flatMap(({ uses }) => uses),
  )
  return changedNames(log, maker).filter((name) => ingredients.has(name))
}

/** A library's element in a loop, whose props differ from row to row. No hook can keep those. */
const needsRowComponent = ({ element, variable, receiver, props, given }: UnstableValues): boolean =>
  !!element?.list &&
  !variable &&
  !!receiver?.component.library &&
  (props.some(({ uses }) => uses.length) || given.includes('children'))

function remedyFor(values: UnstableValues, hook: string, holds: readonly string[], home: string): string {
  const { given, maker, how, element, variable, render } = values
  const it = given.length > 1 ? 'them' : 'it'
  if (maker?.component.compiled)
    return `move ${it} out of ${home}, or into ${codeSpan(render.component.name)}`
  if (how === 'dependency') return `keep stable whatever ${it === 'it' ? 'it is' : 'they are'} made from`
  if (holds.length)
    return `keep ${it} with ${hook}, and stop ${home} getting a new ${listNames(holds)} each time`
  if (variable?.returnedBy) return `keep it with ${hook} in ${codeSpan(variable.returnedBy)}`
  if (element?.list && !variable) {
    const isForAll = values.props.every(({ uses }) => !uses.length)
    if (needsRowComponent(values))
      return 'move that element into a row component of your own, and wrap that in memo'
    if (!isForAll || !values.props.length)
      return `make ${it} once outside the loop with ${hook}, and have ${codeSpan(element.tag)} add what differs from row to row, such as its id`
    return `make ${it} once, outside the loop: with ${hook}, or at the top level`
  }
  return `keep ${it} with ${hook}, or move ${it} out of ${home} if ${it === 'it' ? 'it uses' : 'they use'} nothing there`
}

/** `what` says what is made, as "a new but equal `style`". */
export function cureForValues(
  fault: string,
  values: UnstableValues,
  what: string,
  log: RenderLog,
): Cure | undefined {
  const { render, origins, maker, receiver, given, variable, line, how, element } = values
  const compiled = maker?.component.compiled
  // The compiler makes a value again only when what it is made of has changed, or inside a list's callback.
  if (compiled && (receiver?.row.key ?? null) === null) return
  if (changingIngredients(values, log).length) return
  if (needsRowComponent(values) && !canBeWrapped(receiver!, maker, log)) return
  const holds = [...new Set(origins.flatMap((one) => one.holds ?? []))].map(log.components.rename)
  const kinds = new Set(render.row.findings.map((symptom) => symptom.fault))
  const isMixed = given.length > 1 && kinds.has('new-function') && kinds.size > 1
  const hook = isMixed ? 'useMemo and useCallback' : fault === 'new-function' ? 'useCallback' : 'useMemo'
  const home = maker ? codeSpan(maker.component.name) : 'the call to render'
  const user = codeOfComponent(render.component)
  const effect = values.symptom?.fault === 'context' ? `makes ${user} render` : `defeats the memo of ${user}`
  const edit = variable ?? element
  const subject = edit
    ? 'place' in edit
      ? spellPlace(edit.place)
      : [edit.line, edit.column]
    : [receiver?.component.id, receiver ? undefined : given, spellPlace(line.at)]
  return {
    ...line,
    key: keyOf('value', variable ? undefined : maker?.component.id, subject),
    fault,
    names: given,
    seen: `${codeOfLine(line)} makes ${what} each time, which ${effect}`,
    remedy: remedyFor(values, hook, holds, home),
    unsure: compiled || !maker || how === 'dependency' || holds.length > 0,
    lastResort: !!receiver?.component.library && !!render.component.library && !variable,
  }
}

/** As "`style`", or "`style` inside `options`". */
export const codeOfValues = ({ how, origins, given }: UnstableValues): string =>
  how === 'inside'
    ? `${listNames(origins.map(({ name }) => name))} inside ${listNames(given)}`
    : listNames(given)

/** For a prop that an effect has put into a state or a store, as libraries do with their options. */
export function cureForCopiedProp(render: LoggedRender, log: RenderLog): Cure | undefined {
  if (!render.row.copied) return
  const { name, component, element: raw } = render.row.copied
  const maker = log.components.byId(component)
  const given = maker.library ? undefined : log.placeOf(raw)?.place
  const element = elementFor(maker, undefined, { props: [name], at: given })
  const prop = element?.props.find((one) => one.name === name)
  const line = lineIn(maker, prop?.fresh?.place ?? prop ?? given)
  const home = codeSpan(maker.name)
  return {
    ...line,
    key: prop?.fresh?.variable
      ? keyOf('value', undefined, spellPlace(line.at))
      : keyOf('copied', maker.id, name),
    fault: 'equal-prop',
    names: [name],
    seen: `${codeOfLine(line)} makes a new but equal ${codeSpan(name)} each time, which an effect copies into a state that ${codeOfComponent(render.component)} reads`,
    remedy: maker.compiled
      ? `move it out of ${home}`
      : `keep it with useMemo, or move it out of ${home} if it uses nothing there`,
    unsure: true,
  }
}
