import type { CauseRow } from '../../../bridge/protocol/renders.ts'
import type { TreeRow } from '../../widgets/index.ts'
import { aboveOf, linesOf, type Commit, type Line } from './lines.ts'
import { actionOf } from './wording.ts'

export interface CascadeRow extends TreeRow {
  /** An action's row has this, with the paths that reached any component. */
  action?: CauseRow
  line?: Line
  /** Under an action, a render shows that action's cause and those that are no action's. */
  causes: CauseRow[]
}

/** Each action, under it the components that it woke, and under each the children that it dragged along. */
export function cascadeOf(commit: Commit, closed: ReadonlySet<string> = new Set()): CascadeRow[] {
  const dragged = new Map<number | undefined, Line[]>()
  const actions = new Map<string, { action: CauseRow; woken: Line[] }>()
  for (const line of linesOf(commit)) {
    const stores = line.render.causes.filter((cause) => cause.kind === 'store')
    const above = aboveOf(line.render, line.position)
    if (!stores.length && !dragged.get(above)?.push(line)) dragged.set(above, [line])
    for (const cause of stores) {
      const name = actionOf(cause)
      const { action, woken } = actions.get(name) ?? { action: cause, woken: [] }
      const names = [...new Set([...action.names, ...cause.names])]
      const more = Math.max(action.more ?? 0, cause.more ?? 0)
      actions.set(name, { action: { ...action, names, more }, woken: [...woken, line] })
    }
  }

  const rows: CascadeRow[] = []
  function add(row: CascadeRow, children: readonly Line[], under: string): void {
    const expanded = children.length ? !closed.has(row.key) : undefined
    rows.push({ ...row, expanded })
    if (expanded) for (const child of children) addLine(child, row.depth + 1, under)
  }
  function addLine(line: Line, depth: number, under: string): void {
    const causes = line.render.causes.filter((cause) => cause.kind !== 'store' || actionOf(cause) === under)
    add({ key: `${under}/${line.key}`, depth, line, causes }, dragged.get(line.position) ?? [], under)
  }

  const firstEntry = ({ action }: { action: CauseRow }) => action.entries?.[0] ?? 0
  for (const { action, woken } of [...actions.values()].sort((a, b) => firstEntry(a) - firstEntry(b))) {
    add({ key: actionOf(action), depth: 0, action, causes: [action] }, woken, actionOf(action))
  }
  for (const line of dragged.get(undefined) ?? []) addLine(line, 0, '')
  return rows
}
