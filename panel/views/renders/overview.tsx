import { useMemo, type ReactNode } from 'react'
import type { LoggedRender } from '../../../bridge/analysis/report/renders.ts'
import { useFocus } from '../../model/navigation.ts'
import { Button, matchesFilter, Split } from '../../widgets/index.ts'
import { interactionIdOf, type ViewAnalysis } from './analysis.ts'
import { listFindings, type ListedFinding } from './baseline.ts'
import { CascadeHeading } from './cascade-heading.tsx'
import { Cascade } from './cascade.tsx'
import { Findings } from './findings.tsx'
import { isDeliberate } from './gestures.ts'
import { addTo, findRender, keyOf } from './lines.ts'
import { NoMatch, NoRenders } from './notices.tsx'
import { TimeAxis } from './time-axis.tsx'
import { useBaseline } from './use-baseline.ts'
import { eventText, faultTitle } from './wording.ts'

/** Its first render in the interaction where it has the most; the newest of equals. */
function worstRenderOf({ renders }: ListedFinding): LoggedRender | undefined {
  const byInteraction = new Map<number, LoggedRender[]>()
  for (const render of renders) addTo(byInteraction, interactionIdOf(render), render)
  return [...byInteraction.values()].reduce(
    (worst, next) => (next.length >= worst.length ? next : worst),
    [],
  )[0]
}

/** The findings, and beside them the interactions, with the selected one as a tree. */
export function Overview({ analysis }: { analysis: ViewAnalysis }): ReactNode {
  const [focus, setFocus] = useFocus('renders')
  const [baseline, setBaseline] = useBaseline()
  const { filter = '' } = focus
  const { log } = analysis

  const listed = useMemo(
    () =>
      listFindings(analysis, baseline).filter(({ finding: { fault, components, at, library, advice } }) =>
        matchesFilter(filter, faultTitle(fault), at?.file, library, advice, components.join(' ')),
      ),
    [analysis, baseline, filter],
  )
  const interactions = useMemo(
    () =>
      analysis.interactions.filter(
        (interaction) =>
          !filter ||
          matchesFilter(
            filter,
            eventText(interaction),
            ...new Set(interaction.renders.map(({ row }) => row.name)),
          ),
      ),
    [analysis, filter],
  )
  const finding = listed.find(({ key }) => key === focus.finding)
  const marked = useMemo(
    () =>
      finding?.renders.length
        ? new Set(finding.renders.map((render) => analysis.interactionsById.get(interactionIdOf(render))!.id))
        : undefined,
    [analysis, finding],
  )

  // On its way to the panel the pointer crosses the app, and what that renders must not replace the click.
  const newest = interactions.findLast(isDeliberate) ?? interactions.at(-1)
  const chosen = analysis.interactionsById.get(focus.interaction ?? -1)
  const interaction = chosen ?? newest
  const selected = interaction && findRender(interaction.renders, focus.selected)

  const show = (render: LoggedRender | undefined): void =>
    setFocus(
      render ? { selected: keyOf(render), interaction: interactionIdOf(render) } : { selected: undefined },
    )

  if (!analysis.interactions.length && !baseline) return <NoRenders />
  return (
    <Split name="renders.overview" initial={30} stackedInitial={32} snug>
      <Findings
        analysis={analysis}
        listed={listed}
        filtered={!!filter}
        selected={finding}
        onSelect={(next) => {
          setFocus({ finding: next.key })
          show(worstRenderOf(next))
        }}
        baseline={baseline}
        onBaseline={setBaseline}
      />
      {interaction ? (
        <section className="fill" aria-label="Interaction">
          {interactions.length > 0 && (
            <TimeAxis
              interactions={interactions}
              selected={interaction}
              marked={marked}
              onSelect={({ id }) =>
                setFocus({
                  interaction: id,
                  selected: undefined,
                  finding: marked?.has(id) ? focus.finding : undefined,
                })
              }
            />
          )}
          <CascadeHeading interaction={interaction} renders={interaction.renders} log={log} onSelect={show}>
            <Button
              icon="newest"
              label="Follow the newest interaction"
              pressed={!chosen}
              onClick={() =>
                setFocus(
                  chosen
                    ? { interaction: undefined, selected: undefined, finding: undefined }
                    : { interaction: interaction.id },
                )
              }
            />
          </CascadeHeading>
          <Cascade
            key={interaction.id}
            renders={interaction.renders}
            log={log}
            selected={selected}
            onSelect={show}
          />
        </section>
      ) : analysis.interactions.length ? (
        <NoMatch />
      ) : (
        <NoRenders afterBaseline />
      )}
    </Split>
  )
}
