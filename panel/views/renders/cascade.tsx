import { useCallback, useMemo, useState, type ReactNode } from 'react'
import { codeSpan } from '../../../bridge/protocol/code-spans.ts'
import type { LoggedRender, RenderLog } from '../../../bridge/analysis/report/renders.ts'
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
import { branchesOf, pathTo, rowsOfCascade, type CascadeRow } from './cascade-rows.ts'
import { costOf, costText, wasteOf, type Cost } from './cost.ts'
import { isWasted, keyOf } from './lines.ts'
import { outlineOf, useOutline } from './page-actions.tsx'
import { Askers, Causes, ComponentName, CostBar, Sentence, useNarrow, WasteBadge } from './parts.tsx'
import { PlaceLink } from '../../places/place-link.tsx'
import { RenderDetails } from './render-details.tsx'
import { actionOf, namesOf } from './wording.ts'

interface CascadeProps {
  /** Of one interaction or one commit. Give the cascade a new `key` for another. */
  renders: readonly LoggedRender[]
  log: RenderLog
  selected: LoggedRender | undefined
  onSelect: (render: LoggedRender | undefined) => void
}

/** The tree of who rendered, and beside it the selected render in full. */
export function Cascade({ renders, log, selected, onSelect }: CascadeProps): ReactNode {
  const [narrow, outline] = [useNarrow(), useOutline()]
  const [opened, setOpened] = useState<ReadonlyMap<string, boolean>>(new Map())
  const [unfolded, setUnfolded] = useState<ReadonlySet<string>>(new Set())
  const [chosen, setChosen] = useState<{ row: string; render: number }>()
  const roots = useSliced(useCallback(() => branchesOf(renders, unfolded), [renders, unfolded]))
  const rows = useMemo(() => rowsOfCascade(roots ?? [], opened), [roots, opened])
  const whole = useMemo(() => costOf(renders), [renders])
  const path = useMemo(() => (roots && selected ? pathTo(roots, selected) : []), [roots, selected])

  // A render that was selected elsewhere, as by a finding, is brought into sight.
  const holder = path.at(-1)
  if (!selected && chosen) setChosen(undefined)
  if (selected && holder && chosen?.render !== keyOf(selected)) {
    setChosen({ row: holder.key, render: keyOf(selected) })
    setOpened(new Map([...opened, ...path.slice(0, -1).map(({ key }) => [key, true] as const)]))
  }
  // A render that two actions woke has two rows, and an action's row stands for the first render that it woke.
  const current = selected && (rows.find(({ key }) => key === chosen?.row) ?? holder)
  const alike = current && !current.action ? current.renders : []

  function unfold({ key }: CascadeRow): void {
    const next = new Set(unfolded)
    if (!next.delete(key)) next.add(key)
    setUnfolded(next)
    setOpened(new Map(opened).set(key, true))
  }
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
        onToggle={({ key, expanded }) => setOpened(new Map(opened).set(key, !expanded))}
        onHover={(row) => outline(row && outlineOf(row.renders))}
      >
        {(row) => <CascadeLine row={row} log={log} whole={whole} onUnfold={() => unfold(row)} />}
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
        {row.commit && (
          <span
            className="renders-commit"
            title={`In commit ${row.commit} of this interaction`}
            data-number={row.commit}
          />
        )}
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
        <Askers causes={causes.filter(({ kind }) => action || kind !== 'store')} log={log} />
      </span>
      <span className="renders-marks">
        <Fold row={row} onToggle={props.onUnfold} />
        {!action && <WasteBadge render={first} />}
      </span>
      <span className="renders-source clip">
        {!action && !first.component.library && <PlaceLink place={first.component.source} />}
      </span>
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
