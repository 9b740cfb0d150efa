import { useMemo, type ReactNode } from 'react'
import type { Row } from '../../../bridge/protocol/topics.ts'
import { useTable } from '../../model/hooks.ts'
import {
  Details,
  Facts,
  formatDuration,
  formatNumber,
  Notice,
  Section,
  Split,
  Table,
  type Column,
} from '../../widgets/index.ts'
import { filterLines, wasteOf, type Line } from './lines.ts'
import { Advice, Causes, SourceButton, useOutline } from './parts.tsx'
import { RenderTable } from './render-table.tsx'

type Component = Row<'components'>
const LATEST_ROWS = 8

interface RankingProps {
  /** The worst first. */
  components: readonly Component[]
  selected: number | undefined
  onSelect: (component: number) => void
  onShowRender: (line: Line) => void
}

const commonestCause = ({ cause, mounts }: Component): ReactNode =>
  cause ? (
    <Causes causes={[cause]} />
  ) : (
    <span className="soft">{mounts ? 'mounted' : 'has not rendered'}</span>
  )

export function Ranking({ components, selected, onSelect, onShowRender }: RankingProps): ReactNode {
  const outline = useOutline()
  const shown = components.find(({ id }) => id === selected) ?? components[0]
  const most = Math.max(1, ...components.map(({ renders }) => renders))
  const share = (count: number) => ({ width: `${(100 * count) / most}%` })
  const columns: Column<Component>[] = [
    {
      title: 'Component',
      width: '2fr',
      sortBy: ({ name }) => name,
      cell: ({ name }) => <span className="renders-name">{name}</span>,
    },
    {
      title: 'Renders',
      width: 112,
      align: 'end',
      sortBy: ({ renders }) => renders,
      cell: (row) => (
        <span className="renders-count">
          <span className="renders-bar" aria-hidden="true">
            <span data-share="avoidable" style={share(row.avoidable)} />
            <span data-share="likely" style={share(row.likely)} />
            <span style={share(row.renders - wasteOf(row))} />
          </span>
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
        sortedBy="Avoidable"
        selected={shown?.id}
        onSelect={({ id }) => onSelect(id)}
        onHover={(row) => outline(row && { component: row.id })}
      />
      {shown && <ComponentDetails component={shown} onShowRender={onShowRender} />}
    </Split>
  )
}

function ComponentDetails(props: { component: Component; onShowRender: (line: Line) => void }): ReactNode {
  const { component } = props
  const { id, name, wastes, renders, mounts, avoidable, likely, duration } = component
  const commits = useTable('commits')
  const latest = useMemo(() => filterLines(commits, { component: id }).reverse(), [commits, id])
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
      <Section flush title={name} actions={<SourceButton component={id} />}>
        {wastes.map(({ renders: count, findings }, index) => (
          <Notice key={index} tone={findings.some((finding) => finding.likely) ? 'warn' : 'bad'}>
            <span>
              <span className="strong">{formatNumber(count)}×</span>{' '}
              <Advice findings={findings} name={name} />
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
            lines={latest}
            maxRows={LATEST_ROWS}
            onSelect={props.onShowRender}
          />
        </Section>
      )}
    </Details>
  )
}
