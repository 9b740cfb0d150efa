import { memo, useMemo, type ReactNode } from 'react'
import { interactionIdOf } from '../../../bridge/analysis/report/interactions.ts'
import type { LoggedRender } from '../../../bridge/analysis/report/renders.ts'
import { useViewState } from '../../model/hooks.ts'
import { useFocus } from '../../model/navigation.ts'
import { Button, matchesFilter, Split } from '../../widgets/index.ts'
import type { CostedInteraction, ViewAnalysis } from './analysis.ts'
import { CascadeHeading } from './cascade-heading.tsx'
import { Cascade } from './cascade.tsx'
import { Findings, type Scope } from './findings.tsx'
import { isDeliberate } from './gestures.ts'
import { findRender, keyOf } from './lines.ts'
import { findingsAgainst, findingsOfStep, leadingOf, type ListedFinding } from './listed-findings.ts'
import { NoMatch, NoRenders } from './notices.tsx'
import { SlowFrames } from './slow-frames.tsx'
import { TimeAxis } from './time-axis.tsx'
import { useBaseline } from './use-baseline.ts'
import { eventText } from './wording.ts'

/** How many of a finding's renders each interaction has, by that one's id. */
function spreadOf({ renders }: ListedFinding, { interactionsById }: ViewAnalysis): Map<number, number> {
  const counts = new Map<number, number>()
  for (const render of renders) {
    const { id } = interactionsById.get(interactionIdOf(render))!
    counts.set(id, (counts.get(id) ?? 0) + 1)
  }
  return counts
}

/** The newest of those with the most. */
const worstOf = (counts: ReadonlyMap<number, number>): number | undefined =>
  [...counts].reverse().sort((a, b) => b[1] - a[1])[0]?.[0]

const matchesFinding = (filter: string, { title, finding }: ListedFinding): boolean =>
  matchesFilter(
    filter,
    title,
    finding.at?.file,
    finding.library,
    finding.advice,
    finding.components.join(' '),
  )

const matchesInteraction = (filter: string, interaction: CostedInteraction): boolean =>
  matchesFilter(filter, eventText(interaction), ...new Set(interaction.renders.map(({ row }) => row.name)))

/** The findings, and beside them the interactions, with the selected one as a tree. It is drawn once for each analysis. */
export const Overview = memo(function Overview({ analysis }: { analysis: ViewAnalysis }): ReactNode {
  const [focus, setFocus] = useFocus('renders')
  const [chosenScope, setScope] = useViewState<Scope>('renders.scope', 'all')
  const controls = useBaseline()
  const [{ baseline, load }, { filter = '' }] = [controls, focus]

  const interactions = useMemo(
    () =>
      filter ? analysis.interactions.filter((one) => matchesInteraction(filter, one)) : analysis.interactions,
    [analysis, filter],
  )
  // On its way to the panel the pointer crosses the app, and what that renders must not replace the click.
  const newest = interactions.findLast(isDeliberate) ?? interactions.at(-1)
  const chosen = analysis.interactionsById.get(focus.interaction ?? -1)
  const interaction = chosen ?? newest
  const selected = interaction && findRender(interaction.renders, focus.selected)
  // The choice of a step ends with that step, as after a clear.
  const step = chosenScope === 'step' && (chosen || focus.interaction === undefined) ? interaction : undefined

  const all = useMemo(
    () => (baseline ? findingsAgainst(baseline, analysis, load) : analysis.findings),
    [analysis, baseline, load],
  )
  const listed = useMemo(
    () =>
      (step ? findingsOfStep(analysis, step) : all).filter((one) => !filter || matchesFinding(filter, one)),
    [analysis, all, step, filter],
  )
  const finding = listed.find(({ key }) => key === focus.finding)
  const leading = useMemo(() => leadingOf(listed), [listed])
  const badged = useMemo(
    () => new Set([...leading, ...(finding ? [finding] : [])].map(({ key }) => key)),
    [leading, finding],
  )
  const whole = analysis.findings.find(({ key }) => key === finding?.key)
  const marked = useMemo(() => whole && new Set(spreadOf(whole, analysis).keys()), [analysis, whole])

  const show = (render: LoggedRender | undefined): void =>
    setFocus(
      render ? { selected: keyOf(render), interaction: interactionIdOf(render) } : { selected: undefined },
    )

  function open(next: ListedFinding | undefined): void {
    const worst = next && !step ? worstOf(spreadOf(next, analysis)) : undefined
    setFocus({
      finding: next?.key,
      selected: undefined,
      interaction: worst ?? (next ? interaction?.id : focus.interaction),
    })
  }
  function showStep(id: number): void {
    setScope('step')
    setFocus({ interaction: id, selected: undefined })
  }
  function changeScope(next: Scope): void {
    setScope(next)
    if (next === 'step') setFocus({ interaction: interaction?.id })
  }
  function followNewest(): void {
    setScope('all')
    setFocus({ interaction: undefined, selected: undefined, finding: undefined })
  }

  const slowFrames = <SlowFrames analysis={analysis} onShow={showStep} />
  if (!analysis.interactions.length && !baseline)
    return (
      <>
        <NoRenders />
        {slowFrames}
      </>
    )
  return (
    <Split name="renders.overview" initial={34} stackedInitial={finding ? 55 : 34} snug>
      <Findings
        analysis={analysis}
        listed={listed}
        leading={leading}
        interactions={step ? [step] : analysis.interactions}
        filtered={!!filter}
        scope={step ? 'step' : 'all'}
        onScope={changeScope}
        selected={finding}
        onSelect={open}
        controls={controls}
      />
      {interaction ? (
        <section className="fill" aria-label="Interaction">
          {interactions.length > 0 && (
            <TimeAxis
              interactions={interactions}
              selected={interaction}
              marked={marked}
              onSelect={({ id }) => showStep(id)}
            />
          )}
          <CascadeHeading
            interaction={interaction}
            renders={interaction.renders}
            analysis={analysis}
            onSelect={show}
          >
            <Button
              icon="newest"
              label="Follow the newest interaction"
              pressed={!chosen}
              onClick={chosen ? followNewest : () => setFocus({ interaction: interaction.id })}
            />
          </CascadeHeading>
          <Cascade
            key={interaction.id}
            renders={interaction.renders}
            analysis={analysis}
            selected={selected}
            badged={badged}
            finding={whole}
            onSelect={show}
            onFinding={({ key }) =>
              setFocus({ finding: key, interaction: interaction.id, selected: undefined })
            }
          />
          {!selected && slowFrames}
        </section>
      ) : analysis.interactions.length ? (
        <NoMatch />
      ) : (
        <>
          <NoRenders afterBaseline />
          {slowFrames}
        </>
      )}
    </Split>
  )
})
