import { codeSpan } from '../../protocol/code-spans.ts'
import type { SourceVariable } from '../../protocol/source.ts'
import type { KnownComponent } from '../report/components.ts'
import { keyOf, type Cure } from '../report/cures.ts'
import { lineIn, lineOfElement } from '../report/lines.ts'
import { creditMounts } from '../report/mounts.ts'
import { isMount, neighbourOf, type LoggedRender, type RenderLog } from '../report/renders.ts'
import type { Evidence, Rule } from './rule.ts'
import { codeOfLine, listNames } from './wording.ts'

/** These only choose among components that exist already. */
const MAKES_NONE = /(^|\.)(use([A-Z]\w*)?|get\w*|find|at)$/

/** The variable of the definer whose code holds the component: the component itself, or a list such as a table's columns. */
function variableAround(definer: KnownComponent, { source }: KnownComponent): SourceVariable | undefined {
  if (!source || source.file !== definer.source?.file) return
  return definer.body?.variables.find(({ line, endLine }) => line <= source.line && source.line <= endLine)
}

/** A variable that takes the result of a call such as `styled` or `lazy`, and is then drawn. */
function madeByCall({ body }: KnownComponent): SourceVariable | undefined {
  return body?.variables.find(
    ({ name, callee, nested }) =>
      callee &&
      !nested &&
      !MAKES_NONE.test(callee) &&
      body.elements.some(({ tag }) => tag === name && /^[A-Z]/.test(tag)),
  )
}

function cureAt(
  definer: KnownComponent,
  variable: SourceVariable | undefined,
  render: LoggedRender,
  log: RenderLog,
): Cure {
  const { component } = render
  const line = variable ? lineIn(definer, variable) : lineOfElement(log, definer, render).line
  const name = codeSpan(variable?.name ?? component.name)
  const isList = variable && !variable.isFunction && !variable.callee && variable.name !== component.name
  return {
    ...line,
    key: keyOf('remount', definer.id, variable?.name ?? component.id),
    fault: 'remount',
    names: [variable?.name ?? component.name],
    seen: isList
      ? `${codeOfLine(line)} makes the components in ${name} anew in each render, so they mount again and lose their state`
      : `${codeOfLine(line)} defines ${name} anew in each render, so it mounts again and loses its state`,
    remedy: isList
      ? `keep ${name} with useMemo, or move it to the top level`
      : `move ${name} to the top level, and pass it what it needs as props`,
    unsure: true,
    alwaysMatters: true,
  }
}

function cureOf(render: LoggedRender, log: RenderLog): Cure | undefined {
  const { row, above, component } = render
  const symptom = row.findings.find(({ fault }) => fault === 'remount')
  if (symptom) {
    const writer = neighbourOf(render, row.writer) ?? above
    let definer = writer
    while (definer && definer.component.name !== symptom.names[0]) definer = definer.above
    const holder = (definer ?? writer)?.component ?? component
    return cureAt(holder, variableAround(holder, component), render, log)
  }
  // The page has seen a new type with the same code. Only the source can tell that from a choice between two.
  for (const holder of row.holders?.map((id) => log.components.byId(id)) ?? []) {
    const variable = madeByCall(holder)
    if (variable) return cureAt(holder, variable, render, log)
  }
}

/** React keeps the instance if a new `lazy` loads the same component, but shows the fallback again first. */
function findLazy({ log, credits }: Evidence): void {
  for (const definer of log.components.all) {
    const variable = definer.compiled ? undefined : madeByCall(definer)
    if (!/(^|\.)(lazy|dynamic)$/.test(variable?.callee ?? '')) continue
    const shownBy = log.renders.filter((render) => render.component === definer && !isMount(render))
    if (!shownBy.length) continue
    const cure = cureAt(definer, variable, shownBy[0]!, log)
    const seen = `${codeOfLine(cure)} makes ${codeSpan(variable!.name)} anew in each render, so it suspends and is taken off the page again`
    credits.give({ ...cure, seen, shownBy }, [])
  }
}

export const remount: Rule = {
  id: 'remount',
  title: 'Mounts again each time',
  *find(evidence) {
    yield* creditMounts(evidence.log, evidence.credits, (render) => cureOf(render, evidence.log))
    findLazy(evidence)
  },
  explain: ({ names }, component) => ({
    problem: `${codeSpan(component)} is defined inside ${listNames(names)}, so each render mounts it afresh`,
    remedy: 'move it to the top level',
  }),
}
