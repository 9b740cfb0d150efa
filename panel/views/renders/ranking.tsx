import { useCallback, useMemo, type ReactNode } from 'react'
import { adviceFor } from '../../../bridge/analysis/report/render-advice.ts'
import type { Row } from '../../../bridge/protocol/topics.ts'
import type { KnownComponent } from '../../../bridge/analysis/report/components.ts'
import {
  nameCause,
  nameFault,
  type LoggedRender,
  type RenderLog,
} from '../../../bridge/analysis/report/renders.ts'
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
import { wasteOf } from './cost.ts'
import { filterLines } from './lines.ts'
import { NoMatch, NoRenders } from './notices.tsx'
import { SourceButton, useOutline } from './page-actions.tsx'
import { Causes, CostBar, Package, Sentence } from './parts.tsx'
import { PlaceLink } from '../../places/place-link.tsx'
import { RenderTable } from './render-table.tsx'
import { causeText } from './wording.ts'

type Component = Row<'components'> & { known: KnownComponent }
const LATEST_ROWS = 8

interface RankingProps {
  analysis: ViewAnalysis
  filter: string
  selected: number | undefined
  onSelect: (component: number) => void
  onShowRender: (line: LoggedRender) => void
}

/** The components by their real names. The app's own come first, then those with most waste, then with most renders. */
function rank(log: RenderLog): Component[] {
  return rowsOf(log.tables, 'components')
    .map((row) => {
      const known = log.components.byId(row.id, row.name)
      return { ...row, known, name: known.name, cause: row.cause && nameCause(row.cause, known, log) }
    })
    .sort(
      (a, b) => +!!a.known.library - +!!b.known.library || wasteOf(b) - wasteOf(a) || b.renders - a.renders,
    )
}

const NameAndPackage = ({ known }: { known: KnownComponent }): ReactNode => (
  <>
    <span className="renders-name">{known.name}</span>
    <Package name={known.library} />
  </>
)

const commonestCause = ({ cause, mounts }: Component): ReactNode =>
  cause ? (
    <Causes causes={[cause]} />
  ) : (
    <span className="soft">{mounts ? 'mounted' : 'has not rendered'}</span>
  )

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
    { title: 'Commonest cause', width: '4fr', optional: true, cell: commonestCause },
  ]
  if (components.some(({ known }) => known.source)) {
    columns.push({
      title: 'Source',
      width: '3fr',
      optional: true,
      cell: ({ known }) => <PlaceLink place={known.source} />,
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

function ComponentDetails(
  props: { component: Component } & Pick<RankingProps, 'analysis' | 'onShowRender'>,
): ReactNode {
  const { component, analysis } = props
  const { id, name, known, wastes, renders, mounts, avoidable, likely, duration } = component
  const lines = useSliced(useCallback(() => filterLines(analysis.lines, { component: id }), [analysis, id]))
  const latest = useMemo(() => lines?.toReversed() ?? [], [lines])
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
            <PlaceLink place={known.source} />
            <SourceButton component={id} />
          </>
        }
      >
        {wastes.map(({ renders: count, findings }, index) => (
          <Notice key={index} tone={findings.some((finding) => finding.likely) ? 'warn' : 'bad'}>
            <span>
              <span className="strong">{formatNumber(count)}×</span>{' '}
              <Sentence
                text={adviceFor(
                  findings.map((finding) => nameFault(finding, analysis.log)),
                  name,
                )}
              />
            </span>
          </Notice>
        ))}
        <div className="renders-note">
          <Facts
            facts={{
              Renders: `${formatNumber(renders)}${ofWhich && ` (${ofWhich})`}`,
              'Commonest cause': commonestCause(component),
              Time: duration !== undefined && formatDuration(duration),
            }}
          />
        </div>
      </Section>
      {latest.length > 0 && (
        <Section flush title="Latest renders">
          <RenderTable
            label="Latest renders"
            analysis={analysis}
            lines={latest}
            maxRows={LATEST_ROWS}
            onSelect={props.onShowRender}
          />
        </Section>
      )}
    </Details>
  )
}
