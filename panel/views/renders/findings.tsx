import { useId, useLayoutEffect, useRef, useState, type KeyboardEvent, type ReactNode } from 'react'
import { useCan, useCommand, useCopy } from '../../model/hooks.ts'
import {
  Badge,
  Button,
  formatCount,
  formatNumber,
  formatTime,
  Icon,
  InTabOrder,
  type Tone,
} from '../../widgets/index.ts'
import type { ViewAnalysis } from './analysis.ts'
import { changeText, progressOf, takeBaseline, type Baseline, type ListedFinding } from './baseline.ts'
import { findingsAsMarkdown } from './markdown.ts'
import { outlineOf, useOutline } from './page-actions.tsx'
import { Package, Sentence } from './parts.tsx'
import { PlaceLink } from '../../places/place-link.tsx'
import { faultTitle, sparedText } from './wording.ts'

const AT_ONCE = 30
const NAMED_COMPONENTS = 2
const TONES: Record<string, Tone> = { new: 'bad', worse: 'bad', better: 'good', gone: 'good' }

interface FindingsProps {
  analysis: ViewAnalysis
  listed: readonly ListedFinding[]
  filtered: boolean
  selected: ListedFinding | undefined
  onSelect: (finding: ListedFinding) => void
  baseline: Baseline | undefined
  onBaseline: (baseline: Baseline | undefined) => void
}

export function Findings(props: FindingsProps): ReactNode {
  const { analysis, listed, baseline, onBaseline } = props
  const [copy, run, canClear] = [useCopy(), useCommand(), useCan('renders.clear')]

  function keep(): void {
    onBaseline(takeBaseline(analysis, Date.now()))
    if (canClear) void run('renders.clear', {})
  }

  return (
    <section className="fill renders-findings" aria-label="Findings">
      <div className="section-head">
        <h2 className="clip">{listed.length ? formatCount(listed.length, 'finding') : 'Findings'}</h2>
        <Button
          showLabel
          icon="flag"
          label="Keep as baseline"
          title="Keeps these findings and clears the log. Then change the code, and repeat the same steps."
          disabled={!analysis.interactions.length}
          onClick={keep}
        />
        <Button
          icon="copy"
          label="Copy the findings"
          title="Copy the findings, in Markdown"
          disabled={!listed.length}
          onClick={() => copy(findingsAsMarkdown(listed, analysis.omitted), 'the findings')}
        />
      </div>
      {baseline && <Progress baseline={baseline} analysis={analysis} onDrop={() => onBaseline(undefined)} />}
      {listed.length ? (
        <FindingList {...props} />
      ) : (
        <p className="soft renders-note">
          {props.filtered
            ? 'No finding matches the filter.'
            : 'Nothing in the log is known to have rendered needlessly.'}
        </p>
      )}
    </section>
  )
}

function Progress(props: { baseline: Baseline; analysis: ViewAnalysis; onDrop: () => void }): ReactNode {
  const { steps, repeated, others } = progressOf(props.baseline, props.analysis)
  return (
    <div className="notice renders-baseline" data-tone="accent">
      <span className="renders-grow">
        Baseline of {formatTime(props.baseline.time).slice(0, 5)}
        {steps > 0 && `: ${formatNumber(repeated)} of ${formatCount(steps, 'step')} repeated`}
        {others > 0 && `, and ${formatCount(others, 'other step')}`}
      </span>
      <Button icon="close" label="Drop the baseline" onClick={props.onDrop} />
    </div>
  )
}

/** Its rows are as tall as their advice, so it is no `Table`. It is one stop for Tab all the same. */
function FindingList({ listed, selected, onSelect }: FindingsProps): ReactNode {
  const [id, outline] = [useId(), useOutline()]
  const active = listed.findIndex(({ key }) => key === selected?.key)
  const [scrolledTo, setScrolledTo] = useState(0)
  const drawn = listed.slice(0, Math.max(scrolledTo, active) + AT_ONCE)

  const grid = useRef<HTMLDivElement>(null!)
  useLayoutEffect(() => {
    grid.current.querySelector('[aria-selected=true]')?.scrollIntoView?.({ block: 'nearest' })
  }, [selected?.key])

  function onKeyDown(event: KeyboardEvent<HTMLElement>): void {
    const steps: Record<string, number> = {
      ArrowDown: active + 1,
      ArrowUp: active - 1,
      Home: 0,
      End: listed.length - 1,
    }
    const index = steps[event.key] ?? -1
    const next = listed[index]
    if (!next || event.altKey) return
    event.preventDefault()
    event.currentTarget.focus()
    onSelect(next)
    outline(outlineOf(next.renders))
  }

  return (
    <div
      ref={grid}
      className="rows"
      role="grid"
      tabIndex={0}
      aria-label="Findings"
      aria-activedescendant={active < 0 ? undefined : id + active}
      aria-rowcount={listed.length}
      onKeyDown={onKeyDown}
      onScroll={({ currentTarget: list }) => {
        if (list.scrollHeight - list.scrollTop < 2 * list.clientHeight) setScrolledTo(drawn.length)
      }}
      onMouseLeave={() => outline()}
      onBlur={() => outline()}
    >
      {drawn.map((one, index) => (
        <div
          key={one.key}
          id={id + index}
          className="row renders-finding"
          role="row"
          aria-selected={index === active}
          data-change={one.change}
          onClick={() => onSelect(one)}
          onMouseEnter={() => outline(outlineOf(one.renders))}
        >
          <InTabOrder.Provider value={index === active}>
            <FindingCard listed={one} />
          </InTabOrder.Provider>
        </div>
      ))}
    </div>
  )
}

function FindingCard({ listed }: { listed: ListedFinding }): ReactNode {
  const { finding, change } = listed
  const { fault, components, certain, at, library, advice } = finding
  const others = components.length - NAMED_COMPONENTS
  return (
    <div role="gridcell">
      <p className="renders-finding-line">
        <span className="strong renders-finding-title">
          <Sentence text={faultTitle(fault)} />
        </span>
        {change ? (
          <Badge tone={TONES[change]} title="Wasted renders in the baseline, and now">
            {(change === 'gone' || change === 'better') && <Icon name="check" />}
            {changeText(listed)}
          </Badge>
        ) : (
          <Badge tone={certain ? 'bad' : 'warn'} title="What the cure would spare">
            {sparedText(finding)}
          </Badge>
        )}
      </p>
      <p className="renders-finding-line">
        <span title={components.join(', ')}>
          {components.slice(0, NAMED_COMPONENTS).join(', ')}
          {others > 0 && <span className="soft"> and {formatNumber(others)} more</span>}
        </span>
        <span>
          <PlaceLink place={at} />
          <Package name={library} />
        </span>
      </p>
      {change !== 'gone' && (
        <p className="soft renders-advice">
          <Sentence text={advice} />
        </p>
      )}
    </div>
  )
}
