import type { ReactNode } from 'react'
import type { Row } from '../../../bridge/protocol/topics.ts'
import { interactionIdOf } from '../../../bridge/analysis/report/interactions.ts'
import type { LoggedRender } from '../../../bridge/analysis/report/renders.ts'
import { useNavigate } from '../../model/navigation.ts'
import { Badge, formatCount, Section, ViewLink } from '../../widgets/index.ts'
import { useAnalysis } from './analysis.ts'
import { isWasted, keyOf } from './lines.ts'
import { Measured } from './parts.tsx'
import { RenderLinks } from './render-table.tsx'
import { eventText } from './wording.ts'

type Props = { entry: Row<'timeline'> }
const ROWS = 6

function countOf(lines: readonly LoggedRender[]): string {
  const cut = lines.some(({ commit }) => commit.total > commit.renders.length)
  return cut ? `${lines.length}+ renders` : formatCount(lines.length, 'render')
}

/** In the Timeline's row: how many renders an action led to. */
export function EntryBadge({ entry }: Props): ReactNode {
  const analysis = useAnalysis()
  const lines = analysis?.linesByEntry.get(entry.id)
  if (!analysis || !lines) return null
  const wasted = lines.filter((line) => isWasted(line, analysis.findingOf)).length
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
  const [analysis, navigate] = [useAnalysis(), useNavigate()]
  const lines = analysis?.linesByEntry.get(entry.id)
  if (!analysis || !lines) return null
  const interaction = analysis.interactionsById.get(interactionIdOf(lines[0]!))
  return (
    <Section
      flush
      title={
        <>
          {countOf(lines)}
          {interaction?.traced && <span className="soft renders-after"> after {eventText(interaction)}</span>}
        </>
      }
      actions={
        <ViewLink view="renders" focus={{ entry: entry.id, selected: keyOf(lines[0]!) }}>
          Show in Renders
        </ViewLink>
      }
    >
      <Measured>
        <RenderLinks
          nested
          label="Renders that this action caused"
          analysis={analysis}
          lines={lines}
          maxRows={ROWS}
          onOpen={(line) => navigate('renders', { entry: entry.id, selected: keyOf(line) })}
        />
      </Measured>
    </Section>
  )
}
