import { codeSpan } from '../../protocol/code-spans.ts'
import { keyOf, type Cure } from '../report/cures.ts'
import { explainRedone, isAppsOwn, repeatsIn, useOf, type Repeats } from '../report/dependencies.ts'
import { countOf, type LoggedRender, type RenderLog } from '../report/renders.ts'
import { spellPlace } from '../report/source.ts'
import { eachInSteps } from '../report/steps.ts'
import type { UnstableValues } from '../report/unstable-values.ts'
import { changingIngredients, isMade } from './new-values.ts'
import { COSTLY_RENDERS, type Evidence, type Rule } from './rule.ts'
import { codeOfChain, lineOfDependency, remedyForDependency } from './steady-dependency.ts'
import { codeOfCall, codeOfComponent, codeOfLine, codeOfPlace, counted, listNames } from './wording.ts'

const FAULT = 'unstable-dependency'
const LEAST_RUNS = 2
/** A memo is worth mending if its component takes this long when the memo misses. */
const COSTLY_MS = 2

/** What a function is made from and has really changed: by its list of dependencies, or with none by its code. */
function changedDependencies(values: UnstableValues, log: RenderLog): string[] {
  const { maker, origins, how } = values
  if (how !== 'changed') return isMade(values) ? changingIngredients(values, log) : []
  const row = maker?.row.redone?.find(({ hookIndex }) => hookIndex === origins[0]!.hookIndex)
  if (row?.kind !== 'callback' || !isAppsOwn(useOf(maker!, row.hookIndex), maker!)) return []
  return explainRedone(maker!, row, log).dependencies.flatMap(({ name, equal }) => (equal ? [] : name))
}

/** For a function that defeats a memo because it reads what each update changes. */
function cureValues(values: UnstableValues, log: RenderLog): Cure | undefined {
  const { render, maker, given, props, line, element, how, origins } = values
  const changed =
    values.symptom?.fault === 'new-function' ? [...new Set(changedDependencies(values, log))] : []
  if (!changed.length) return
  const memo = useOf(maker!, origins[0]!.hookIndex ?? -1)
  const variables = (memo.body ?? maker!.component.body)?.variables ?? []
  const named = variables.filter(
    ({ name }) => memo.call?.results.includes(name) ?? props.some(({ uses }) => uses.includes(name)),
  )
  const readsToSet = [...props, ...named].flatMap((code) => code.readsToSet ?? [])
  const byUpdater = changed.every((name) => readsToSet.includes(name))
  // A function that is called during the render has to be new when what it reads is.
  if (!byUpdater && !given.every((name) => /^(on|handle)[A-Z]/.test(name))) return
  const read = byUpdater
    ? `give the setter an updater function, which gets ${listNames(changed)} as its argument`
    : `keep ${listNames(changed)} in a ref, and read it from there when the function is called`
  const keep =
    how === 'changed'
      ? `take ${listNames(changed)} out of the dependencies`
      : element?.list && !values.variable
        ? `make the function once, outside the loop, with useCallback, and have ${codeSpan(element.tag)} pass it its id`
        : 'keep the function with useCallback'
  return {
    ...line,
    key: keyOf(FAULT, maker!.component.id, spellPlace(line.at)),
    fault: FAULT,
    names: changed,
    seen: `${codeOfLine(line)} makes ${listNames(given)} from ${listNames(changed)}, which each update changes, and so defeats the memo of ${codeOfComponent(render.component)}`,
    remedy: `${read}. Then ${keep}`,
    unsure: true,
  }
}

/** The renders that an effect's updates added, from the commit after each of its runs. */
function addedBy(runs: readonly LoggedRender[], { log, outcomes, credits }: Evidence): LoggedRender[] {
  const { component } = runs[0]!
  const triggers = new Set(runs.map(({ row }) => row.trigger))
  const wakes = log.renders.filter(
    ({ row }) =>
      triggers.has(row.trigger) &&
      row.causes.some(
        ({ effectOf }) => effectOf !== undefined && log.components.byId(effectOf) === component,
      ),
  )
  return credits.sparedWith(wakes.filter((wake) => outcomes.isVain(wake) && !credits.needs.has(wake)))
}

function judge({ hookIndex, runs }: Repeats, evidence: Evidence): void {
  const { log, credits } = evidence
  const [{ render: first, row }] = runs as [Repeats['runs'][number]]
  if (row.kind === 'callback' || !isAppsOwn(useOf(first, hookIndex), first)) return
  const needless = runs
    .filter(
      ({ render, row }) =>
        row.dependencies.length && row.dependencies.every(({ equal }) => equal) && !credits.isTaken(render),
    )
    .map(({ render, row }) => ({ render, redone: explainRedone(render, row, log) }))
    .filter(({ redone }) =>
      redone.dependencies.every(({ changing, fresh, isState }) => !changing.length && (fresh || isState)),
    )
  const renders = needless.map(({ render }) => render)
  if (countOf(renders) < LEAST_RUNS) return
  const { redone } = needless.at(-1)!
  const ms = renders.reduce((sum, { row, weight }) => sum + (row.duration ?? 0) * weight, 0)
  const added = row.kind === 'effect' ? addedBy(renders, evidence) : []
  const isCostly =
    row.kind === 'effect' ? redone.row.cleansUp || added.length : ms >= COSTLY_MS * countOf(renders)
  if (!isCostly || redone.call?.onlyFillsRef) return

  const [dependency, ...others] = redone.dependencies
  const line = lineOfDependency(dependency!)
  const what =
    row.kind === 'memo'
      ? 'was worked out again'
      : redone.row.cleansUp
        ? 'was cleaned up and set up again'
        : 'ran again'
  const cure: Cure = {
    ...line,
    key: keyOf(FAULT, line.holder, spellPlace(line.at)),
    fault: FAULT,
    names: dependency!.chain.map(({ name }) => name),
    seen: `${codeOfCall(redone.hook!.name)} in ${codeOfComponent(first.component)}${redone.at ? ` at ${codeOfPlace(redone.at)}` : ''} ${what} ${counted(countOf(renders), 'time')}, only since ${codeOfChain(dependency!)}`,
    remedy:
      remedyForDependency(dependency!) +
      (others.length ? `. Do the same for ${listNames(others.map(({ name }) => name))}` : ''),
    unsure: true,
    alwaysMatters: true,
    shownBy: renders,
    ms: row.kind === 'memo' ? ms : undefined,
  }
  if (!line.library) credits.give(cure, added)
}

export const unstableDependency: Rule = {
  id: FAULT,
  title: 'Dependency that need not change',
  cureValues,
  find: (evidence) => eachInSteps(repeatsIn(evidence.log), (repeats) => judge(repeats, evidence)),
  // A function that reads a state is how React is meant to work, until it costs.
  isWorthAChange: ({ cure, peak, renders, commits }) =>
    !!cure.shownBy || peak >= COSTLY_RENDERS || (renders >= COSTLY_RENDERS && commits > 1),
}
