import { useCallback, useMemo, type ReactNode } from 'react'
import { interactionIdOf } from '../../../bridge/analysis/report/interactions.ts'
import type { LoggedRender } from '../../../bridge/analysis/report/renders.ts'
import { useFocus } from '../../model/navigation.ts'
import { useSliced } from '../../model/sliced.ts'
import { Empty, formatCount, formatNumber, Split } from '../../widgets/index.ts'
import type { ViewAnalysis } from './analysis.ts'
import { CascadeHeading } from './cascade-heading.tsx'
import { Cascade } from './cascade.tsx'
import { filterLines, findRender, keyOf } from './lines.ts'
import { leadingOf } from './listed-findings.ts'
import { NoMatch, NoRenders } from './notices.tsx'
import { RenderTable } from './render-table.tsx'

/** The log's rows that a filter, and a link from the Timeline, leave. */
function useLogLines(analysis: ViewAnalysis, wasteOnly: boolean): readonly LoggedRender[] | undefined {
  const [{ filter: text, entry }] = useFocus('renders')
  return useSliced(
    useCallback(() => {
      const lines = entry === undefined ? analysis.lines : analysis.linesByEntry.get(entry)
      return filterLines(lines ?? [], { text, wastedBy: wasteOnly ? analysis.findingOf : undefined })
    }, [analysis, text, entry, wasteOnly]),
  )
}

interface LogProps {
  analysis: ViewAnalysis
  wasteOnly: boolean
  onFinding: (key: string) => void
}

/** One row for each render, and beside the selected one the cascade of its commit. */
export function Log({ analysis, wasteOnly, onFinding }: LogProps): ReactNode {
  const [{ filter, entry, selected: key }, setFocus] = useFocus('renders')
  const lines = useLogLines(analysis, wasteOnly)
  const { log } = analysis
  const selected = findRender(log.renders, key)
  const commit = selected?.commit
  const renders = useMemo(
    () => (commit ? log.renders.filter((render) => render.commit === commit) : []),
    [log, commit],
  )
  const badged = useMemo(() => new Set(leadingOf(analysis.findings).map(({ key }) => key)), [analysis])
  const select = (render: LoggedRender | undefined): void => setFocus({ selected: render && keyOf(render) })

  if (!lines) return null
  if (!lines.length) {
    if (filter || entry !== undefined) return <NoMatch />
    if (!wasteOnly || !analysis.lines.length) return <NoRenders />
    if (analysis.holes.length)
      return <Empty title="None among the renders that are listed">{analysis.holes.join(' ')}</Empty>
    return <Empty title="No avoidable renders">No render in the log is known to have been needless.</Empty>
  }
  return (
    <Split name="renders.log" initial={40} stackedInitial={32}>
      <>
        <RenderTable
          label="Renders"
          analysis={analysis}
          lines={lines}
          nested={!filter && !wasteOnly}
          selected={key}
          onSelect={select}
        />
        {lines.length < analysis.lines.length && (
          <p className="soft renders-footer">
            {formatNumber(lines.length)} of {formatCount(analysis.lines.length, 'render')} in the log
          </p>
        )}
      </>
      {selected && (
        <section className="fill" aria-label="Commit">
          <CascadeHeading
            interaction={analysis.interactionsById.get(interactionIdOf(selected))!}
            renders={renders}
            analysis={analysis}
            onSelect={select}
          />
          <Cascade
            key={selected.commit.id}
            renders={renders}
            analysis={analysis}
            selected={selected}
            badged={badged}
            onFinding={({ key }) => onFinding(key)}
            onSelect={select}
          />
        </section>
      )}
    </Split>
  )
}
