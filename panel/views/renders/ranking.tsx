import { useCallback, useMemo, type ReactNode } from 'react'
import { adviceOn } from '../../../bridge/analysis/report/render-advice.ts'
import type { Row } from '../../../bridge/protocol/topics.ts'
import type { KnownComponent } from '../../../bridge/analysis/report/components.ts'
import { nameCause, type LoggedRender, type RenderLog } from '../../../bridge/analysis/report/renders.ts'
import { rowsOf } from '../../../bridge/protocol/tables.ts'
import { useSliced } from '../../model/sliced.ts'
import {
  Details,
  Facts,
  formatDuration,
  formatNumber,
  matchesFilter,
  Notice,
  Section,
  Split,
  Table,
  type Column,
} from '../../widgets/index.ts'
import type { ViewAnalysis } from './analysis.ts'
import { filterLines, type FindingOf } from './lines.ts'
import { NoMatch, NoRenders } from './notices.tsx'
import { SourceButton, useOutline } from './page-actions.tsx'
import { Causes, CostBar, Line, Package, Sentence } from './parts.tsx'
import { RenderLinks } from './render-table.tsx'
import { causeText } from './wording.ts'

type Component = Row<'components'> & { known: KnownComponent }
const LATEST_ROWS = 8
const SHOWN_ADVICE = 3
const TOTALS = ['renders', 'mounts', 'changed', 'avoidable', 'likely', 'duration'] as const

const unchangedOf = ({ renders, changed = renders }: Component): number => renders - changed
const wasteOf = ({ avoidable, likely }: Component): number => avoidable + likely

interface RankingProps {
  analysis: ViewAnalysis
  filter: string
  selected: number | undefined
  onSelect: (component: number) => void
  onShowRender: (line: LoggedRender) => void
}

/** The components by their real names. The app's own come first, then those with most waste, then with most renders. */
function rank(log: RenderLog): Component[] {
  const ranked = new Map<number, Component>()
  for (const row of rowsOf(log.tables, 'components')) {
    if (!row.renders) continue
    const known = log.components.byId(row.id, row.name)
    const next = {
      ...row,
      id: known.id,
      known,
      name: known.name,
      cause: row.cause && nameCause(row.cause, known, log),
    }
    // Each hot update makes another version of a component.
    const older = ranked.get(known.id)
    for (const total of TOTALS) if (older?.[total]) next[total] = (next[total] ?? 0) + older[total]
    ranked.set(known.id, { ...next, cause: next.cause ?? older?.cause })
  }
  return [...ranked.values()].sort(
    (a, b) => +!!a.known.library - +!!b.known.library || wasteOf(b) - wasteOf(a) || b.renders - a.renders,
  )
}

const NameAndPackage = ({ known }: { known: KnownComponent }): ReactNode => (
  <>
    <span className="renders-name">{known.name}</span>
    <Package name={known.library} />
  </>
)

const commonestCause = ({ cause }: Component): ReactNode =>
  cause ? <Causes causes={[cause]} /> : <span className="soft">mounted</span>

export function Ranking({ analysis, filter, selected, onSelect, onShowRender }: RankingProps): ReactNode {
  const outline = useOutline()
  const components = useMemo(
    () =>
      rank(analysis.log).filter(({ name, cause, known }) =>
        matchesFilter(filter, name, known.source?.file, known.library, cause && causeText(cause)),
      ),
    [analysis, filter],
  )
  const shown = components.find(({ id }) => id === selected) ?? components[0]
  if (!shown) return filter ? <NoMatch /> : <NoRenders />
  const most = Math.max(1, ...components.map(({ renders }) => renders))
  const columns: Column<Component>[] = [
    {
      title: 'Component',
      width: '3fr',
      sortBy: ({ name }) => name,
      cell: ({ known }) => <NameAndPackage known={known} />,
    },
    {
      title: 'Renders',
      width: 112,
      align: 'end',
      sortBy: ({ renders }) => renders,
      cell: (row) => (
        <span className="renders-count">
          <CostBar cost={row.renders} wasted={wasteOf(row)} whole={most} />
          {formatNumber(row.renders)}
        </span>
      ),
    },
    {
      title: 'Avoidable',
      width: 90,
      align: 'end',
      sortBy: wasteOf,
      cell: (row) => (
        <span className={row.avoidable ? 'bad' : row.likely ? 'warn' : 'soft'}>
          {row.likely > 0 && !row.avoidable && 'likely '}
          {formatNumber(wasteOf(row))}
        </span>
      ),
    },
    {
      title: 'No change',
      width: 80,
      align: 'end',
      optional: true,
      sortBy: unchangedOf,
      cell: (row) => row.changed !== undefined && formatNumber(unchangedOf(row)),
    },
    { title: 'Commonest cause', width: '4fr', optional: true, cell: commonestCause },
  ]
  if (components.some(({ known }) => known.source)) {
    columns.push({
      title: 'Source',
      width: '3fr',
      optional: true,
      cell: ({ known }) => <Line place={known.source} />,
    })
  }
  if (components.some(({ duration }) => duration !== undefined)) {
    columns.push({
      title: 'Time',
      width: 66,
      align: 'end',
      optional: true,
      sortBy: ({ duration = 0 }) => duration,
      cell: ({ duration }) => duration !== undefined && formatDuration(duration),
    })
  }
  return (
    <Split name="renders.ranking" initial={60}>
      <Table
        label="Ranking of components"
        rows={components}
        columns={columns}
        rowKey={({ id }) => id}
        selected={shown.id}
        onSelect={({ id }) => onSelect(id)}
        onHover={(row) => outline(row && { component: row.id, label: row.name })}
      />
      <ComponentDetails component={shown} analysis={analysis} onShowRender={onShowRender} />
    </Split>
  )
}

/** The advice that most of these renders get. Those with one finding and the same symptoms get the same. */
function commonestAdvice(
  renders: readonly LoggedRender[],
  findingOf: FindingOf,
): { text: string; count: number }[] {
  const kinds = new Map<string, { text: string; count: number }>()
  for (const render of renders) {
    const found = findingOf.get(render)
    const key = found?.key ?? render.row.findings.map(({ fault }) => fault).join()
    const kind = kinds.get(key) ?? kinds.set(key, { text: adviceOn(render, found) ?? '', count: 0 }).get(key)!
    kind.count += render.weight
  }
  return [...kinds.values()]
    .filter(({ text }) => text)
    .sort((a, b) => b.count - a.count)
    .slice(0, SHOWN_ADVICE)
}

function ComponentDetails(
  props: { component: Component } & Pick<RankingProps, 'analysis' | 'onShowRender'>,
): ReactNode {
  const { component, analysis } = props
  const { id, known, changed, renders, mounts, avoidable, likely, duration } = component
  const lines = useSliced(useCallback(() => filterLines(analysis.lines, { component: id }), [analysis, id]))
  const latest = useMemo(() => lines?.toReversed() ?? [], [lines])
  const advice = useMemo(() => commonestAdvice(latest, analysis.findingOf), [latest, analysis])
  const shares = [
    [mounts, mounts === 1 ? 'mount' : 'mounts'],
    [avoidable, 'avoidable'],
    [likely, 'likely avoidable'],
  ] as const
  const ofWhich = shares
    .flatMap(([count, word]) => (count ? `${formatNumber(count)} ${word}` : []))
    .join(', ')
  return (
    <Details label="Component">
      <Section
        flush
        title={<NameAndPackage known={known} />}
        actions={
          <>
            <Line place={known.source} />
            <SourceButton component={id} />
          </>
        }
      >
        {advice.map(({ text, count }, index) => (
          <Notice key={index} tone="warn">
            <span>
              <span className="strong">{formatNumber(count)}×</span> <Sentence text={text} />
            </span>
          </Notice>
        ))}
        <div className="renders-note">
          <Facts
            facts={{
              Renders: `${formatNumber(renders)}${ofWhich && ` (${ofWhich})`}`,
              'Changed the page': changed !== undefined && formatNumber(changed),
              'Commonest cause': commonestCause(component),
              Time: duration !== undefined && formatDuration(duration),
            }}
          />
        </div>
      </Section>
      {latest.length > 0 && (
        <Section flush title="Latest renders">
          <RenderLinks
            label="Latest renders"
            analysis={analysis}
            lines={latest}
            maxRows={LATEST_ROWS}
            onOpen={props.onShowRender}
          />
        </Section>
      )}
    </Details>
  )
}
