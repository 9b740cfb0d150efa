import { CAUSE_PATHS, type CauseRow } from '../../../bridge/protocol/renders.ts'
import type { LoggedRender } from '../../../bridge/analysis/report/renders.ts'
import type { Steps } from '../../../bridge/analysis/report/steps.ts'
import type { TreeRow } from '../../widgets/index.ts'
import { costOf, type Cost } from './cost.ts'
import { addTo, byCommit, keyOf } from './lines.ts'
import { actionOf } from './wording.ts'

/** Alike siblings share a row from this many on. */
const ALIKE = 3
/** In a cascade of more renders, the biggest branches come first, and those with less than this share start closed. */
const LARGE = 60
const OPEN_SHARE = 0.1

/** A store's action, one render, or several alike ones. */
export interface Branch {
  key: string
  /** Of an action, with the paths that reached any component. */
  action?: CauseRow
  /** Of an action, those that it woke. */
  renders: LoggedRender[]
  /** Under an action, a render shows that action's cause and those that are no action's. */
  causes: CauseRow[]
  /** The renders of libraries' components under it that have no row. */
  folded: LoggedRender[]
  /** Whether it shows the libraries' components that it would fold. */
  unfolded: boolean
  children: Branch[]
  /** With all that is under it. */
  cost: Cost
  /** Of a root, if there are several commits: which of them it is in, from 1. */
  commit?: number
}

export interface CascadeRow extends TreeRow, Branch {}

const biggestFirst = (a: Branch, b: Branch): number => b.cost.renders - a.cost.renders
const isAction = ({ kind }: CauseRow): boolean => kind === 'store'
const stepOf = (cause: CauseRow): string => `${actionOf(cause)} ${cause.at} ${cause.effectOf}`

/** The same for renders that would read the same, but for their keys and a store's paths. */
function likenessOf({ component, row }: LoggedRender): string {
  let likeness = `${component.id} ${row.avoidable} ${row.findings[0]?.fault}`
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

function branchesOfCommit(renders: LoggedRender[], unfolded: ReadonlySet<string>, large: boolean): Branch[] {
  const present = new Set(renders)
  const dragged = new Map<LoggedRender | undefined, LoggedRender[]>()
  const woken = new Map<string, LoggedRender[]>()
  for (const render of renders) {
    const steps = new Set(render.row.causes.filter(isAction).map(stepOf))
    for (const step of steps) addTo(woken, step, render)
    if (!steps.size) addTo(dragged, present.has(render.above!) ? render.above : undefined, render)
  }

  function grow(siblings: readonly LoggedRender[], step: string, inUnfolded: boolean): Branch[] {
    const branches = groupAlike(siblings).map((alike): Branch => {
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
      const cost = costOf(alike, [costOf(folded), ...children.map((child) => child.cost)])
      return { key, renders: alike, causes, folded, unfolded: unfolded.has(key), children, cost }
    })
    return large ? branches.sort(biggestFirst) : branches
  }

  const actions = [...woken].map(([step, renders]): Branch => {
    const [action, children] = [mergeAction(step, renders), grow(renders, step, false)]
    const cost = costOf(
      [],
      children.map((child) => child.cost),
    )
    const key = `${renders[0]!.commit.id} ${step}`
    return { key, action, renders, causes: [action], folded: [], unfolded: false, children, cost }
  })
  const firstEntry = ({ action }: Branch): number => action?.entries?.[0] ?? 0
  return [
    ...actions.sort((a, b) => firstEntry(a) - firstEntry(b)),
    ...grow(dragged.get(undefined) ?? [], '', false),
  ]
}

/**
 * Who rendered, commit by commit: each action with the components that it woke, each component with an update of its
 * own, and under each the children that it dragged along. `unfolded` has the keys of those that show their libraries.
 */
export function* branchesOf(
  renders: readonly LoggedRender[],
  unfolded: ReadonlySet<string> = new Set(),
): Steps<Branch[]> {
  const roots: Branch[] = []
  const large = renders.length > LARGE
  let commits = 0
  for (const some of byCommit(renders)) {
    const commit = some.length < renders.length ? ++commits : undefined
    for (const root of branchesOfCommit(some, unfolded, large)) roots.push({ ...root, commit })
    yield
  }
  return large ? roots.sort(biggestFirst) : roots
}

/** The rows that are in sight. `opened` has those that are not as they start, by their keys. */
export function rowsOfCascade(
  roots: readonly Branch[],
  opened: ReadonlyMap<string, boolean> = new Map(),
): CascadeRow[] {
  const total = roots.reduce((sum, { cost }) => sum + cost.renders, 0)
  const least = total > LARGE ? total * OPEN_SHARE : 0
  const rows: CascadeRow[] = []
  function add(branch: Branch, depth: number): void {
    const expanded = branch.children.length
      ? (opened.get(branch.key) ?? branch.cost.renders >= least)
      : undefined
    rows.push({ ...branch, depth, expanded })
    if (expanded) for (const child of branch.children) add(child, depth + 1)
  }
  for (const root of roots) add(root, 0)
  return rows
}

/** The branches from a root down to the first that has a render, as its own or folded. */
export function pathTo(branches: readonly Branch[], render: LoggedRender): Branch[] {
  const isIt = (other: LoggedRender): boolean => keyOf(other) === keyOf(render)
  for (const branch of branches) {
    if (branch.renders[0]!.commit.id !== render.commit.id) continue
    if (!branch.action && (branch.renders.some(isIt) || branch.folded.some(isIt))) return [branch]
    const below = pathTo(branch.children, render)
    if (below.length) return [branch, ...below]
  }
  return []
}
