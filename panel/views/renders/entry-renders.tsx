import type { ReactNode } from 'react'
import type { Row } from '../../../bridge/protocol/topics.ts'
import { useTable } from '../../model/hooks.ts'
import { useNavigate } from '../../model/navigation.ts'
import { Badge, formatCount, Section, ViewLink } from '../../widgets/index.ts'
import { linesAfter, type Line } from './lines.ts'
import { RenderTable } from './render-table.tsx'

type Props = { entry: Row<'timeline'> }
const ROWS = 6

function countOf(lines: readonly Line[]): string {
  const cut = lines.some(({ commit }) => commit.total > commit.renders.length)
  return cut ? `${lines.length}+ renders` : formatCount(lines.length, 'render')
}

/** In the Timeline's row: how many renders an action led to. */
export function EntryBadge({ entry }: Props): ReactNode {
  const lines = linesAfter(useTable('commits'), entry.id)
  const wasted = lines.filter(({ render }) => render.findings.length > 0).length
  if (!lines.length) return null
  return (
    <Badge
      tone={wasted ? 'warn' : undefined}
      title={wasted ? `${wasted} avoidable, or likely so` : undefined}
    >
      {countOf(lines)}
    </Badge>
  )
}

/** In the Timeline's details: those renders. */
export function EntrySection({ entry }: Props): ReactNode {
  const lines = linesAfter(useTable('commits'), entry.id)
  const navigate = useNavigate()
  if (!lines.length) return null
  return (
    <Section
      flush
      title={countOf(lines)}
      actions={
        <ViewLink view="renders" focus={{ entry: entry.id, selected: lines[0]!.key }}>
          Show in Renders
        </ViewLink>
      }
    >
      <RenderTable
        nested
        label="Renders that this action caused"
        lines={lines}
        maxRows={ROWS}
        onSelect={({ key }) => navigate('renders', { entry: entry.id, selected: key })}
      />
    </Section>
  )
}
