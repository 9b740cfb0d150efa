import { Fragment, useMemo, type ReactNode } from 'react'
import type { LoggedRender, RenderLog } from '../../../bridge/analysis/report/renders.ts'
import { useCopy, useTable } from '../../model/hooks.ts'
import { Button, formatCount, Link } from '../../widgets/index.ts'
import type { CostedInteraction } from './analysis.ts'
import { chainOf, linkText } from './chain.ts'
import { costOf, costText } from './cost.ts'
import { cascadeAsMarkdown, countLeftOut } from './markdown.ts'
import { eventText, paintText } from './wording.ts'

interface CascadeHeadingProps {
  interaction: CostedInteraction
  /** All of its renders, or those of one commit. */
  renders: readonly LoggedRender[]
  log: RenderLog
  onSelect: (render: LoggedRender) => void
  /** More buttons. */
  children?: ReactNode
}

const Arrow = (): ReactNode => <span className="soft"> → </span>

/** The chain from the event to the last effect, and what it all cost. */
export function CascadeHeading({
  interaction,
  renders,
  log,
  onSelect,
  children,
}: CascadeHeadingProps): ReactNode {
  const [copy, timeline] = [useCopy(), useTable('timeline')]
  const chain = useMemo(() => chainOf(renders, log), [renders, log])
  const [cost, leftOut] = useMemo(() => [costOf(renders), countLeftOut(renders)] as const, [renders])
  const [paint, [event, ...target]] = [paintText(interaction), eventText(interaction).split(' ')]
  return (
    <div className="renders-heading">
      <h2
        className="renders-chain"
        title={[eventText(interaction), ...chain.links.map(linkText)].join('\n→ ')}
      >
        <span className="strong">{event}</span> {target.join(' ')}
        {chain.links.map(({ effectOf, updates, more, times }, index) => (
          <Fragment key={index}>
            <Arrow />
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
      <p className="soft renders-summary">
        {costText(cost)}

        {paint && `, ${paint}`}
        {leftOut > 0 && `; ${formatCount(leftOut, 'more render')} left out`}
      </p>
      <span className="renders-heading-buttons">
        <Button
          icon="copy"
          label="Copy as Markdown"
          onClick={() => copy(cascadeAsMarkdown(interaction, renders, log, timeline), 'the explanation')}
        />
        {children}
      </span>
    </div>
  )
}
