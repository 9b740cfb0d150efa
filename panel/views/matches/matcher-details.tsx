import type { ReactNode } from 'react'
import {
  Badge,
  Details,
  formatCount,
  formatNumber,
  Notice,
  Section,
  Table,
  ViewLink,
  type Column,
} from '../../widgets/index.ts'
import { callsOf, fallbackText, type MatcherRow } from './rows.ts'

interface CaseRow {
  position: number
  name: string
  /** The last row has none: it stands for all that no case matched. */
  pattern?: string
  hits: number
}

const columns: Column<CaseRow>[] = [
  {
    title: 'Case',
    cell: ({ name, pattern }) => <span className={pattern ? undefined : 'soft'}>{name}</span>,
  },
  {
    title: 'Pattern',
    width: '2fr',
    cell: ({ pattern }) => (
      <span className="mono" title={pattern}>
        {pattern}
      </span>
    ),
  },
  {
    title: 'Hits',
    width: 112,
    align: 'end',
    cell: ({ hits, pattern }) =>
      hits || !pattern ? formatNumber(hits) : <Badge tone="warn">never matched</Badge>,
  },
]

export function MatcherDetails({ matcher }: { matcher: MatcherRow }): ReactNode {
  const { name, cases, caseCount, fallback, unmatched } = matcher
  const rows = [...cases, { name: fallbackText(fallback), hits: unmatched }].map((row, position) => ({
    ...row,
    position,
  }))
  return (
    <Details label="Cases">
      <Section
        title={name}
        actions={
          <ViewLink view="matches" focus={{ filter: name }} title="Show its traces">
            {formatCount(callsOf(matcher), 'call')}
          </ViewLink>
        }
        flush
      >
        <Table
          label={`Cases of ${name}`}
          rows={rows}
          columns={columns}
          rowKey={(row) => row.position}
          maxRows={30}
        />
        {caseCount > cases.length && (
          <Notice tone="warn">{formatCount(caseCount - cases.length, 'case')} left out</Notice>
        )}
      </Section>
    </Details>
  )
}
