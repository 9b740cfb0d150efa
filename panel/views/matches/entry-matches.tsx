import type { ReactNode } from 'react'
import type { Row } from '../../../bridge/protocol/topics.ts'
import { useTable } from '../../model/hooks.ts'
import { formatCount, Preview, Section, ViewLink } from '../../widgets/index.ts'
import { Outcome } from './outcome.tsx'
import { filterTraces } from './rows.ts'

const SHOWN = 8

/** The matches that ran in an action, for its entry in the Timeline. */
export function EntryMatches({ entry }: { entry: Row<'timeline'> }): ReactNode {
  const traces = filterTraces(useTable('matches'), '', entry.id)
  if (!traces.length) return null
  return (
    <Section
      title="Matches"
      actions={
        <ViewLink view="matches" focus={{ entry: entry.id }} title="Show in Matches">
          {formatCount(traces.length, 'match', 'matches')}
        </ViewLink>
      }
    >
      {traces.slice(0, SHOWN).map((trace) => (
        <div key={trace.id} className="clip">
          <ViewLink view="matches" focus={{ entry: entry.id, selected: trace.id }} title="Show in Matches">
            {trace.name}
          </ViewLink>{' '}
          <Preview value={trace.input} /> → <Outcome trace={trace} />
        </div>
      ))}
    </Section>
  )
}
