import { useCallback, useMemo, useState, type ReactNode } from 'react'
import { codeSpan } from '../../../bridge/protocol/code-spans.ts'
import type { LoggedRender, RenderLog } from '../../../bridge/report/renders.ts'
import { useSliced } from '../../model/sliced.ts'
import {
  EntryLink,
  formatCount,
  formatDuration,
  formatNumber,
  Link,
  Split,
  Tree,
} from '../../widgets/index.ts'
import { branchesOf, rowsOfCascade, type CascadeRow } from './cascade-rows.ts'
import { costOf, costText, wasteOf, type Cost } from './cost.ts'
import { isWasted, keyOf } from './lines.ts'
import { outlineOf, useOutline } from './page-actions.tsx'
import { AskedBy, Causes, ComponentName, CostBar, Sentence, useNarrow, WasteBadge } from './parts.tsx'
import { PlaceLink } from './place-link.tsx'
import { RenderDetails } from './render-details.tsx'
import { actionOf, namesOf } from './wording.ts'

interface CascadeProps {
  /** Of one interaction or one commit. Give the cascade a new `key` for another. */
  renders: readonly LoggedRender[]
  log: RenderLog
  selected: LoggedRender | undefined
  onSelect: (render: LoggedRender | undefined) => void
}

function useKeySet(): [ReadonlySet<string>, (key: string) => void] {
  const [keys, setKeys] = useState<ReadonlySet<string>>(new Set())
  const toggle = (key: string): void => {
    const next = new Set(keys)
    if (!next.delete(key)) next.add(key)
    setKeys(next)
  }
  return [keys, toggle]
}

/** The row of a render, or else that of the nearest render above it that has one. */
function rowOf(rows: readonly CascadeRow[], render: LoggedRender | undefined): CascadeRow | undefined {
  if (!render) return undefined
  const byRender = new Map<number, CascadeRow>()
  for (const row of rows.toReversed())
    if (!row.action) for (const one of row.renders) byRender.set(keyOf(one), row)
  let shown: LoggedRender | undefined = render
  while (shown && !byRender.has(keyOf(shown))) shown = shown.above
  return shown && byRender.get(keyOf(shown))
}

/** The tree of who rendered, and beside it the selected render in full. */
export function Cascade({ renders, log, selected, onSelect }: CascadeProps): ReactNode {
  const [narrow, outline] = [useNarrow(), useOutline()]
  const [toggled, toggle] = useKeySet()
  const [unfolded, unfold] = useKeySet()
  const [chosen, setChosen] = useState<{ row: string; render: number }>()
  const roots = useSliced(useCallback(() => branchesOf(renders, unfolded), [renders, unfolded]))
  const rows = useMemo(() => rowsOfCascade(roots ?? [], toggled), [roots, toggled])
  const whole = useMemo(() => costOf(renders), [renders])
  // A render that two actions woke has two rows, and an action's row stands for the first render that it woke.
  const current = useMemo(
    () =>
      (selected && chosen?.render === keyOf(selected) && rows.find(({ key }) => key === chosen.row)) ||
      rowOf(rows, selected),
    [rows, selected, chosen],
  )
  const alike = current && !current.action ? current.renders : []

  function select(row: CascadeRow): void {
    setChosen({ row: row.key, render: keyOf(row.renders[0]!) })
    onSelect(row.renders[0])
  }

  return (
    <Split name="renders.cascade" initial={62} stackedInitial={55}>
      <Tree
        pinRoots
        label="Cascade"
        rows={rows}
        rowHeight={narrow ? 36 : 20}
        selected={current?.key ?? null}
        onSelect={select}
        onToggle={({ key }) => toggle(key)}
        onHover={(row) => outline(row && outlineOf(row.renders))}
      >
        {(row) => <CascadeLine row={row} log={log} whole={whole} onUnfold={() => unfold(row.key)} />}
      </Tree>
      {selected && <RenderDetails render={selected} alike={alike} log={log} onSelect={onSelect} />}
    </Split>
  )
}

function CascadeLine(props: {
  row: CascadeRow
  log: RenderLog
  whole: Cost
  onUnfold: () => void
}): ReactNode {
  const { row, log, whole } = props
  const { action, renders, causes, cost } = row
  const first = renders[0]!
  const timed = whole.ms !== null
  return (
    <span className="renders-line">
      <span className="renders-who clip">
        {action ? (
          <span className="strong">
            <EntryLink entry={action.entries?.at(-1)}>{actionOf(action)}</EntryLink>
          </span>
        ) : (
          <ComponentName render={first} count={renders.length} />
        )}
      </span>
      <span className="renders-why">
        {action ? (
          <span className="renders-causes">
            <Sentence text={`changed ${namesOf(action, codeSpan)}`} />
          </span>
        ) : (
          <Causes causes={causes} row={renders.length === 1 ? first.row : undefined} underAction />
        )}
        {causes.map(
          (cause, index) =>
            (action || cause.kind !== 'store') && <AskedBy key={index} cause={cause} log={log} />,
        )}
      </span>
      <span className="renders-marks">
        <Fold row={row} onToggle={props.onUnfold} />
        {!action && <WasteBadge row={first.row} />}
      </span>
      <span className="renders-source clip">{!action && <PlaceLink place={first.component.source} />}</span>
      <span className="renders-cost" title={`With all that is under it: ${costText(cost)}`}>
        {timed ? (
          <CostBar cost={cost.ms ?? 0} wasted={cost.wastedMs} whole={whole.ms!} />
        ) : (
          <CostBar cost={cost.renders} wasted={wasteOf(cost)} whole={whole.renders} />
        )}
        <span>{timed ? cost.ms !== null && formatDuration(cost.ms) : formatNumber(cost.renders)}</span>
      </span>
    </span>
  )
}

/** Stands for the libraries' components under a row, and shows them. */
function Fold({ row: { folded, unfolded }, onToggle }: { row: CascadeRow; onToggle: () => void }): ReactNode {
  if (unfolded)
    return (
      <Link title="Fold the libraries’ components away" onClick={onToggle}>
        fold
      </Link>
    )
  if (!folded.length) return null
  const packages = [...new Set(folded.map(({ component }) => component.library))]
  const wasted = folded.filter(isWasted).length
  const count = formatCount(folded.length, 'render')
  return (
    <Link
      title={`Show ${count} in ${packages.join(', ')}${wasted ? `, ${formatNumber(wasted)} of them wasted` : ''}`}
      onClick={onToggle}
    >
      +{formatNumber(folded.length)} in {packages.length > 1 ? `${packages.length} packages` : packages[0]}
    </Link>
  )
}
