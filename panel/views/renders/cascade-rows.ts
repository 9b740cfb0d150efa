import { CAUSE_PATHS, type CauseRow } from '../../../bridge/protocol/renders.ts'
import { isMount, type LoggedRender } from '../../../bridge/analysis/report/renders.ts'
import type { Steps } from '../../../bridge/analysis/report/steps.ts'
import type { TreeRow } from '../../widgets/index.ts'
import { costOf, type Cost } from './cost.ts'
import { fixesIn, type Fix } from './fixes.ts'
import { addTo, byCommit, keyOf, type FindingOf } from './lines.ts'
import { actionOf } from './wording.ts'

/** Alike siblings share a row from this many on. */
const ALIKE = 3
/** In a cascade of more renders, what has only mounted starts closed. */
const LARGE = 60

/** A store's action, one render, or several alike ones. */
export interface Branch {
  key: string
  /** Of an action, with the paths that reached any component. */
  action?: CauseRow
  /** It only gathers the updates of one commit that are the libraries' own business. */
  inLibraries?: boolean
  /** Of an action, those that it woke. */
  renders: LoggedRender[]
  /** Under an action, a render shows that action's cause and those that are no action's. */
  causes: CauseRow[]
  /** The renders of libraries' components under it that have no row. */
  folded: LoggedRender[]
  /** Whether it shows the libraries' components that it would fold. */
  unfolded: boolean
  /** It is one of those, so the app's components under it were in sight before, and have to stay so. */
  wasFolded?: boolean
  children: Branch[]
  /** With all that is under it. */
  cost: Cost
  /** The findings whose line is in this row's component. */
  fixes: Fix[]
  /** Whether a row under it has any. */
  leadsToFix: boolean
  /** Of a root, if there are several commits: which of them it is in, from 1. */
  commit?: number
}

export interface CascadeRow extends TreeRow, Branch {
  /** It is the top of a branch that changed nothing on the page, or just under a top that has a badge. */
  headsUnchanged: boolean
}

interface Keys {
  /** Of the branches that show their libraries' components. */
  unfolded?: ReadonlySet<string>
  /** Of the findings whose rows get a badge. */
  badged?: ReadonlySet<string>
}

const NONE: ReadonlySet<string> = new Set()

const isAction = ({ kind }: CauseRow): boolean => kind === 'store'
const stepOf = (cause: CauseRow): string => `${actionOf(cause)} ${cause.at} ${cause.effectOf}`

/** The same for renders that would read the same, but for their keys and a store's paths. */
function likenessOf({ component, row }: LoggedRender): string {
  let likeness = `${component.id} ${row.changed} ${row.findings[0]?.fault}`
  for (const cause of row.causes)
    likeness += ` ${cause.kind} ${cause.hook} ${cause.at} ${isAction(cause) ? actionOf(cause) : cause.names}`
  return likeness
}

function groupAlike(renders: readonly LoggedRender[]): LoggedRender[][] {
  if (renders.length < ALIKE) return renders.map((render) => [render])
  const groups = new Map<string, LoggedRender[]>()
  for (const render of renders) addTo(groups, likenessOf(render), render)
  return [...groups.values()]
    .flatMap((group) => (group.length < ALIKE ? group.map((render) => [render]) : [group]))
    .sort((a, b) => a[0]!.position - b[0]!.position)
}

/** One action's cause, with the paths and entries of all these renders. */
function mergeAction(step: string, renders: readonly LoggedRender[]): CauseRow {
  const causes = renders.flatMap(({ row }) =>
    row.causes.filter((one) => isAction(one) && stepOf(one) === step),
  )
  if (causes.length === 1) return causes[0]!
  const names = [...new Set(causes.flatMap((cause) => cause.names))]
  const entries = [...new Set(causes.flatMap((cause) => cause.entries ?? []))].sort((a, b) => a - b)
  const more = causes.reduce((most, cause) => Math.max(most, cause.more ?? 0), names.length - CAUSE_PATHS)
  return { ...causes[0]!, names: names.slice(0, CAUSE_PATHS), more: Math.max(0, more), entries }
}

const leadsToFix = (children: readonly Branch[]): boolean =>
  children.some((child) => child.leadsToFix || child.fixes.length > 0)

/** A router or a set of widgets makes dozens of updates that lead to no change of the app's. They get one row, at the end. */
function gatherLibraries(roots: Branch[], findingOf: FindingOf): Branch[] {
  const children = roots.filter(
    (root) =>
      root.renders[0]!.component.library &&
      !leadsToFix([root]) &&
      root.children.every(({ cost }) => cost.changed === 0),
  )
  if (children.length < 2) return roots
  const gathered: Branch = {
    key: `libraries${children[0]!.key}`,
    inLibraries: true,
    renders: children.flatMap(({ renders }) => renders),
    causes: [],
    folded: [],
    unfolded: false,
    children,
    cost: costOf(
      [],
      findingOf,
      children.map(({ cost }) => cost),
    ),
    fixes: [],
    leadsToFix: false,
  }
  return [...roots.filter((root) => !children.includes(root)), gathered]
}

function branchesOfCommit(
  renders: LoggedRender[],
  findingOf: FindingOf,
  { unfolded = NONE, badged = NONE }: Keys,
): Branch[] {
  const fixesAt = fixesIn(renders, findingOf, badged)
  const present = new Set(renders)
  const dragged = new Map<LoggedRender | undefined, LoggedRender[]>()
  const woken = new Map<string, LoggedRender[]>()
  for (const render of renders) {
    const steps = new Set(render.row.causes.filter(isAction).map(stepOf))
    for (const step of steps) addTo(woken, step, render)
    if (!steps.size) addTo(dragged, present.has(render.above!) ? render.above : undefined, render)
  }

  function grow(siblings: readonly LoggedRender[], step: string, inUnfolded: boolean): Branch[] {
    return groupAlike(siblings).map((alike): Branch => {
      const first = alike[0]!
      const key = `${step}/${keyOf(first)}`
      const folds = !unfolded.has(key) && !(inUnfolded && first.component.library)
      const [shown, folded]: [LoggedRender[], LoggedRender[]] = [[], []]
      const visit = (parent: LoggedRender): void => {
        for (const child of dragged.get(parent) ?? []) {
          if (!folds || !child.component.library) shown.push(child)
          else if (folded.push(child)) visit(child)
        }
      }
      alike.forEach(visit)
      const children = shown.length ? grow(shown, step, !folds) : []
      const causes = first.row.causes.flatMap((cause) =>
        !isAction(cause) ? cause : stepOf(cause) === step ? mergeAction(step, alike) : [],
      )
      const cost = costOf(
        [...alike, ...folded],
        findingOf,
        children.map((child) => child.cost),
      )
      const fixes = [...alike, ...folded].flatMap((render) => fixesAt.get(render) ?? [])
      return {
        key,
        renders: alike,
        causes,
        folded,
        unfolded: unfolded.has(key),
        wasFolded: inUnfolded && !!first.component.library,
        children,
        cost,
        fixes: [...new Map(fixes.map((fix) => [fix.found, fix])).values()],
        leadsToFix: leadsToFix(children),
      }
    })
  }

  const actions = [...woken].map(([step, renders]): Branch => {
    const [action, children] = [mergeAction(step, renders), grow(renders, step, false)]
    const cost = costOf(
      [],
      findingOf,
      children.map((child) => child.cost),
    )
    const key = `${renders[0]!.commit.id} ${step}`
    return {
      key,
      action,
      renders,
      causes: [action],
      folded: [],
      unfolded: false,
      children,
      cost,
      fixes: [],
      leadsToFix: leadsToFix(children),
    }
  })
  const firstEntry = ({ action }: Branch): number => action?.entries?.[0] ?? 0
  return [
    ...actions.sort((a, b) => firstEntry(a) - firstEntry(b)),
    ...gatherLibraries(grow(dragged.get(undefined) ?? [], '', false), findingOf),
  ]
}

/**
 * Who rendered, commit by commit: each action with the components that it woke, each component with an update of its
 * own, and under each the children that it dragged along.
 */
export function* branchesOf(
  renders: readonly LoggedRender[],
  findingOf: FindingOf,
  keys: Keys = {},
): Steps<Branch[]> {
  const roots: Branch[] = []
  let commits = 0
  for (const some of byCommit(renders)) {
    const commit = some.length < renders.length ? ++commits : undefined
    for (const root of branchesOfCommit(some, findingOf, keys)) roots.push({ ...root, commit })
    yield
  }
  return roots
}

/** The way to each change on the page and to each line to change is open. What changed nothing shows only its head. */
function startsOpen(
  { action, inLibraries, renders, cost, fixes, leadsToFix, wasFolded }: Branch,
  isLarge: boolean,
): boolean {
  if (action || leadsToFix || fixes.length || wasFolded) return true
  return !inLibraries && cost.changed !== 0 && !(isLarge && renders[0]!.above && isMount(renders[0]!))
}

/** The rows that are in sight. `opened` has those that are not as they start, by their keys. */
export function rowsOfCascade(
  roots: readonly Branch[],
  opened: ReadonlyMap<string, boolean> = new Map(),
): CascadeRow[] {
  const total = roots.reduce((sum, { cost }) => sum + cost.renders, 0)
  const rows: CascadeRow[] = []
  function add(branch: Branch, depth: number, inUnchanged: boolean): void {
    const isUnchanged = !branch.action && branch.cost.changed === 0
    const expanded = branch.children.length
      ? (opened.get(branch.key) ?? startsOpen(branch, total > LARGE))
      : undefined
    rows.push({ ...branch, depth, expanded, headsUnchanged: isUnchanged && !inUnchanged })
    if (expanded)
      for (const child of branch.children) add(child, depth + 1, isUnchanged && !branch.fixes.length)
  }
  for (const root of roots) add(root, 0, false)
  return rows
}

/** The branches from a root down to the first that has a render, as its own or folded. */
export function pathTo(branches: readonly Branch[], render: LoggedRender): Branch[] {
  const isIt = (other: LoggedRender): boolean => keyOf(other) === keyOf(render)
  for (const branch of branches) {
    if (branch.renders[0]!.commit.id !== render.commit.id) continue
    if (!branch.action && !branch.inLibraries && (branch.renders.some(isIt) || branch.folded.some(isIt)))
      return [branch]
    const below = pathTo(branch.children, render)
    if (below.length) return [branch, ...below]
  }
  return []
}
