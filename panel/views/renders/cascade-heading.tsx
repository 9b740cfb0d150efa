import { Fragment, useMemo, type ReactNode } from 'react'
import type { LoggedRender } from '../../../bridge/analysis/report/renders.ts'
import { rowsOf } from '../../../bridge/protocol/tables.ts'
import { useCopy } from '../../model/hooks.ts'
import { Button, formatCount, formatNumber, Link } from '../../widgets/index.ts'
import type { CostedInteraction, ViewAnalysis } from './analysis.ts'
import { chainOf, linkText } from './chain.ts'
import { costOf, costText } from './cost.ts'
import { cascadeAsMarkdown, countLeftOut } from './markdown.ts'
import { TimeParts } from './time-parts.tsx'
import { eventText, replyText } from './wording.ts'

interface CascadeHeadingProps {
  interaction: CostedInteraction
  /** All of its renders, or those of one commit. */
  renders: readonly LoggedRender[]
  analysis: ViewAnalysis
  onSelect: (render: LoggedRender) => void
  /** More buttons. */
  children?: ReactNode
}

const Arrow = (): ReactNode => <span className="soft"> → </span>

/** The chain from the event to the last effect, and what it all cost. */
export function CascadeHeading({
  interaction,
  renders,
  analysis,
  onSelect,
  children,
}: CascadeHeadingProps): ReactNode {
  const [copy, { log, findingOf }] = [useCopy(), analysis]
  const chain = useMemo(() => chainOf(renders, log, interaction.replies), [renders, log, interaction])
  const [cost, leftOut] = useMemo(
    () => [costOf(renders, findingOf), countLeftOut(renders)] as const,
    [renders, findingOf],
  )
  const [event, ...target] = eventText(interaction).split(' ')
  return (
    <div className="renders-heading">
      <h2
        className="renders-chain"
        title={[eventText(interaction), ...chain.links.map(linkText)].join('\n→ ')}
      >
        <span className="strong">{event}</span> {target.join(' ')}
        {chain.links.map(({ effectOf, replyAfter, updates, more, times }, index) => (
          <Fragment key={index}>
            <Arrow />
            {replyAfter !== undefined && (
              <>
                <span className="strong">{replyText(replyAfter)}</span>
                <Arrow />
              </>
            )}
            {effectOf && (
              <>
                effect in {effectOf}
                <Arrow />
              </>
            )}
            {updates.map(({ name, render }, at) => (
              <Fragment key={name}>
                {at > 0 && ', '}
                <Link mono title="Show its render" onClick={() => onSelect(render)}>
                  {name}
                </Link>
              </Fragment>
            ))}
            {more && (updates.length ? ', …' : '…')}
            {times > 1 && updates.length > 0 && ` × ${times}`}
          </Fragment>
        ))}
        {chain.more && <span className="soft"> → …</span>}
      </h2>
      <p className="renders-summary">
        {renders.length > 0 && `${costText(cost)}.`}
        {cost.spared > 0 && ` The findings would spare ${formatNumber(cost.spared)}.`}
        {interaction.unlisted > 0 &&
          ` The log was full, so it folded or dropped ${formatCount(interaction.unlisted, 'render')} of this step.`}
        {leftOut > 0 && ` The log had no room for ${formatCount(leftOut, 'more render')}.`}
      </p>
      <TimeParts interaction={interaction} tables={log.tables} />
      <span className="renders-heading-buttons">
        <Button
          icon="copy"
          label="Copy as Markdown"
          onClick={() =>
            copy(
              cascadeAsMarkdown(interaction, renders, analysis, rowsOf(log.tables, 'timeline')),
              'the explanation',
            )
          }
        />
        {children}
      </span>
    </div>
  )
}
