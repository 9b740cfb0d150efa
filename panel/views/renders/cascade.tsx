import { useCallback, useMemo, useState, type ReactNode } from 'react'
import { codeSpan, splitCodeSpans } from '../../../bridge/protocol/code-spans.ts'
import type { LoggedFinding } from '../../../bridge/analysis/report/findings.ts'
import { adviceOn } from '../../../bridge/analysis/report/render-advice.ts'
import type { LoggedRender } from '../../../bridge/analysis/report/renders.ts'
import { useSliced } from '../../model/sliced.ts'
import {
  Badge,
  EntryLink,
  formatCount,
  formatDuration,
  formatNumber,
  Icon,
  Link,
  Split,
  Tree,
} from '../../widgets/index.ts'
import type { ViewAnalysis } from './analysis.ts'
import { branchesOf, pathTo, rowsOfCascade, type CascadeRow } from './cascade-rows.ts'
import { costOf, costText, type Cost } from './cost.ts'
import type { Fix } from './fixes.ts'
import { keyOf } from './lines.ts'
import { outlineOf, useOutline } from './page-actions.tsx'
import { Askers, Causes, ComponentName, CostBar, Sentence, useNarrow } from './parts.tsx'
import { RenderDetails } from './render-details.tsx'
import { actionOf, namesOf } from './wording.ts'

interface CascadeProps {
  /** Of one interaction or one commit. Give the cascade a new `key` for another. */
  renders: readonly LoggedRender[]
  analysis: ViewAnalysis
  selected: LoggedRender | undefined
  /** The keys of the findings whose rows get a badge. */
  badged: ReadonlySet<string>
  /** While no render is selected, the row to act on for this finding is brought into sight. */
  finding?: LoggedFinding
  onFinding: (finding: LoggedFinding) => void
  onSelect: (render: LoggedRender | undefined) => void
}

/** The tree of who rendered, and beside it the selected render in full. */
export function Cascade({
  renders,
  analysis,
  selected,
  badged,
  finding,
  onSelect,
  onFinding,
}: CascadeProps): ReactNode {
  const { findingOf } = analysis
  const [narrow, outline] = [useNarrow(), useOutline()]
  const [opened, setOpened] = useState<ReadonlyMap<string, boolean>>(new Map())
  const [unfolded, setUnfolded] = useState<ReadonlySet<string>>(new Set())
  const [chosen, setChosen] = useState<{ row: string; render: number }>()
  const roots = useSliced(
    useCallback(
      () => branchesOf(renders, findingOf, { unfolded, badged }),
      [renders, findingOf, unfolded, badged],
    ),
  )
  const rows = useMemo(() => rowsOfCascade(roots ?? [], opened), [roots, opened])
  const whole = useMemo(() => costOf(renders, findingOf), [renders, findingOf])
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
  const alike = current && !current.action && !current.inLibraries ? current.renders : []

  const toFix = finding && rows.find(({ fixes }) => fixes.some(({ found }) => found.key === finding.key))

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
    <Split name="renders.cascade" initial={58} stackedInitial={45}>
      <Tree
        pinRoots
        label="Cascade"
        rows={rows}
        rowHeight={narrow ? 36 : 20}
        selected={(current ?? toFix)?.key ?? null}
        onSelect={select}
        onToggle={({ key, expanded }) => setOpened(new Map(opened).set(key, !expanded))}
        onHover={(row) => outline(row && outlineOf(row.renders))}
      >
        {(row) => (
          <CascadeLine
            row={row}
            analysis={analysis}
            whole={whole}
            finding={finding}
            onUnfold={() => unfold(row)}
            onFinding={onFinding}
          />
        )}
      </Tree>
      {selected && <RenderDetails render={selected} alike={alike} analysis={analysis} onSelect={onSelect} />}
    </Split>
  )
}

function CascadeLine(props: {
  row: CascadeRow
  analysis: ViewAnalysis
  whole: Cost
  finding: LoggedFinding | undefined
  onUnfold: () => void
  onFinding: CascadeProps['onFinding']
}): ReactNode {
  const { row, analysis, whole } = props
  const { action, renders, causes, cost } = row
  const first = renders[0]!
  const timed = whole.ms !== null
  return (
    <span className="renders-line" data-unchanged={cost.changed === 0 || undefined}>
      <span className="renders-who clip">
        {row.commit && (
          <span
            className="renders-commit"
            title={`In commit ${row.commit} of this interaction`}
            data-number={row.commit}
          />
        )}
        {!row.depth && first.weight > 1 && (
          <span className="soft" title="This commit stands for that many alike ones">
            {formatNumber(first.weight)} times:{' '}
          </span>
        )}
        {action ? (
          <span className="strong">
            <EntryLink entry={action.entries?.at(-1)}>{actionOf(action)}</EntryLink>
          </span>
        ) : row.inLibraries ? (
          <span className="soft">{formatCount(renders.length, 'update')} inside libraries</span>
        ) : (
          <ComponentName render={first} count={renders.length} />
        )}
      </span>
      <span className="renders-why">
        {action ? (
          <span className="renders-causes">
            <Sentence text={`changed ${namesOf(action, codeSpan)}`} />
          </span>
        ) : row.inLibraries ? (
          <span className="renders-causes renders-package">
            {[...new Set(renders.map(({ component }) => component.library))].join(', ')}
          </span>
        ) : (
          <Causes causes={causes} row={renders.length === 1 ? first.row : undefined} underAction />
        )}
        <Askers causes={causes.filter(({ kind }) => action || kind !== 'store')} log={analysis.log} />
      </span>
      <span className="renders-marks">
        <Fold row={row} onToggle={props.onUnfold} />
        {row.fixes.length > 0 ? (
          <FixBadge
            fix={row.fixes.find(({ found }) => found.key === props.finding?.key) ?? row.fixes[0]!}
            others={row.fixes.length - 1}
            onClick={props.onFinding}
          />
        ) : (
          row.headsUnchanged && (
            <span className="renders-unchanged" title="Nothing under it changed on the page">
              no change
            </span>
          )
        )}
      </span>
      <span className="renders-cost" title={`With all that is under it: ${costText(cost)}`}>
        {timed ? (
          <CostBar cost={cost.ms ?? 0} wasted={cost.sparedMs} whole={whole.ms!} />
        ) : (
          <CostBar cost={cost.renders} wasted={cost.spared} whole={whole.renders} />
        )}
        <span>{timed ? cost.ms !== null && formatDuration(cost.ms) : formatNumber(cost.renders)}</span>
      </span>
    </span>
  )
}

function FixBadge(props: { fix: Fix; others: number; onClick: CascadeProps['onFinding'] }): ReactNode {
  const { found, render } = props.fix
  const advice = splitCodeSpans(adviceOn(render, found) ?? found.finding.advice).join('')
  return (
    <Link title={advice} onClick={() => props.onClick(found)}>
      <Badge tone="warn">
        <Icon name="warning" />
        <span className="renders-fix-title">{found.title}</span>
        <span className="renders-fix-word">fix</span>
        {props.others > 0 && ` +${props.others}`}
      </Badge>
    </Link>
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
  const count = formatCount(folded.length, 'render')
  return (
    <Link title={`Show ${count} in ${packages.join(', ')}`} onClick={onToggle}>
      +{formatNumber(folded.length)}
      <span className="renders-fold-packages">
        {' '}
        in {packages.length > 1 ? `${packages.length} packages` : packages[0]}
      </span>
    </Link>
  )
}
