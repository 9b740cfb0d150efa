import { useState, type ReactNode } from 'react'
import { useCopy, useSource } from '../../model/hooks.ts'
import { rowsOf } from '../../../bridge/protocol/tables.ts'
import { useWaitingForMaps } from '../../places/reading-maps.ts'
import {
  Button,
  Confirm,
  formatCount,
  formatDuration,
  formatNumber,
  formatTime,
  Icon,
  Link,
  Segments,
} from '../../widgets/index.ts'
import type { CostedInteraction, ViewAnalysis } from './analysis.ts'
import { progressOf, type Baseline } from './baseline.ts'
import { FindingList } from './finding-list.tsx'
import type { ListedFinding } from './listed-findings.ts'
import { findingsAsMarkdown } from './markdown.ts'
import type { BaselineControls } from './use-baseline.ts'

/** The bound of a good Interaction to Next Paint. */
const FAST_MS = 200

export type Scope = 'all' | 'step'
const SCOPES = [
  { value: 'all', label: 'All' },
  { value: 'step', label: 'This step' },
] as const

interface FindingsProps {
  analysis: ViewAnalysis
  listed: readonly ListedFinding[]
  /** Those of them that are not folded away. */
  leading: readonly ListedFinding[]
  /** The interactions that `listed` is about. */
  interactions: readonly CostedInteraction[]
  filtered: boolean
  scope: Scope
  onScope: (scope: Scope) => void
  selected: ListedFinding | undefined
  onSelect: (finding: ListedFinding | undefined) => void
  controls: BaselineControls
}

export function Findings(props: FindingsProps): ReactNode {
  const { analysis, listed, leading, selected, controls } = props
  const { baseline, isStored, isWaiting } = controls
  const copy = useCopy()
  const [asking, setAsking] = useState<'Replace' | 'Drop'>()
  const [showsAll, setShowsAll] = useState(false)
  const folded = listed.filter((one) => !leading.includes(one))
  const isSelectedFolded = !!selected && folded.includes(selected)
  const isUnfolded = showsAll || props.filtered || isSelectedFolded
  const shown = isUnfolded ? [...leading, ...folded] : leading

  function toggleFolded(): void {
    setShowsAll(!isUnfolded)
    if (isSelectedFolded) props.onSelect(undefined)
  }

  return (
    <section className="fill renders-findings" aria-label="Findings">
      <div className="section-head">
        <h2 className="clip">Findings</h2>
        <Segments label="Findings of" value={props.scope} options={SCOPES} onChange={props.onScope} />
        <Button
          showLabel
          icon="flag"
          label={isWaiting ? 'Waiting for maps' : 'Keep as baseline'}
          title="Keeps all findings and clears the log. Then change the code, and repeat the same steps."
          disabled={!analysis.lines.length || isWaiting}
          onClick={isStored ? () => setAsking('Replace') : controls.keep}
        />
        <Button
          icon="copy"
          label="Copy the findings"
          title="Copy the findings, in Markdown"
          disabled={!listed.length}
          onClick={() => copy(findingsAsMarkdown([...leading, ...folded], analysis.holes), 'the findings')}
        />
      </div>
      {asking && (
        <Confirm
          label={asking}
          onConfirm={asking === 'Drop' ? controls.drop : controls.keep}
          onClose={() => setAsking(undefined)}
        >
          {asking} the baseline{baseline && ` of ${clockOf(baseline)}`}? It cannot be brought back.
        </Confirm>
      )}
      {baseline && <Progress baseline={baseline} analysis={analysis} onDrop={() => setAsking('Drop')} />}
      {!(props.filtered ? listed : leading).length && <NothingToChange {...props} />}
      {shown.length > 0 && (
        <FindingList key={props.scope} listed={shown} selected={selected} onSelect={props.onSelect} />
      )}
      {folded.length > 0 && !props.filtered && (
        <p className="soft renders-note">
          <Link title="They would spare less, or are in a library’s code" onClick={toggleFolded}>
            {isUnfolded ? 'Hide' : 'Show'}{' '}
            {formatCount(folded.length, leading.length ? 'more finding' : 'minor finding')}
          </Link>
        </p>
      )}
    </section>
  )
}

/** It calls an app fast only where all of it was seen, and its steps were timed. */
function NothingToChange({ analysis, interactions, filtered, scope }: FindingsProps): ReactNode {
  const paused = useSource(
    (source) => source?.kind === 'live' && !!rowsOf(source.tables, 'renderStatus')[0]?.paused,
  )
  const isReading = useWaitingForMaps()
  const say = (text: string): ReactNode => <p className="soft renders-note">{text}</p>
  if (filtered) return say('No finding matches the filter.')
  if (!interactions.length) return null
  const holes = [...analysis.holes, ...(paused ? ['Renders are not being recorded now.'] : [])]
  if (holes.length)
    return say(`The log is incomplete, so there may be findings that it does not show. ${holes.join(' ')}`)
  if (isReading) return say('Some findings show only once the source maps have been read.')
  const slowest = interactions.reduce((most, { ms, settledMs }) => Math.max(most, settledMs ?? ms ?? -1), -1)
  const isStep = scope === 'step'
  const took = `${isStep ? 'it' : 'the slowest step'} took ${formatDuration(slowest)}`
  if (slowest < 0) return say('No render here is worth a change to the code.')
  if (slowest > FAST_MS)
    return say(
      `No render here is worth a change to the code, but ${took}. Its bar shows where that time went.`,
    )
  return (
    <p className="renders-note renders-fast">
      <span className="good strong">
        <Icon name="check" /> {isStep ? 'This step is fast.' : 'The app is fast in these steps.'}
      </span>{' '}
      No render is worth a change to the code, and {took}.
    </p>
  )
}

const clockOf = ({ time }: Baseline): string => formatTime(time).slice(0, 5)

function Progress({
  baseline,
  analysis,
  onDrop,
}: {
  baseline: Baseline
  analysis: ViewAnalysis
  onDrop: () => void
}): ReactNode {
  const { steps, repeated, others } = progressOf(baseline, analysis)
  const [before, now] = [baseline.totals, analysis.totals]
  return (
    <div className="notice renders-baseline" data-tone="accent">
      <span className="renders-grow">
        {before && now.renders > 0 && (
          <span className="strong renders-totals">
            {formatNumber(before.renders)} → {formatCount(now.renders, 'render')}
            {before.ms !== null &&
              now.ms !== null &&
              `, ${formatDuration(before.ms)} → ${formatDuration(now.ms)}`}{' '}
          </span>
        )}
        Baseline of {clockOf(baseline)}
        {steps > 0 && `: ${formatNumber(repeated)} of ${formatCount(steps, 'step')} repeated`}
        {others > 0 && `, and ${formatCount(others, 'other step')}`}
      </span>
      <Button icon="close" label="Drop the baseline" onClick={onDrop} />
    </div>
  )
}
