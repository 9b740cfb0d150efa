import { Fragment, useCallback, useEffect, type ReactNode } from 'react'
import { adviceFor } from '../../../bridge/protocol/render-advice.ts'
import {
  INSPECT_SOURCE,
  type CauseRow,
  type FindingRow,
  type RenderRow,
} from '../../../bridge/protocol/renders.ts'
import type { Input } from '../../../bridge/protocol/topics.ts'
import { useCan, useModel, useRequest } from '../../model/hooks.ts'
import { useHost } from '../../model/host.ts'
import { reasonOf, showMessage } from '../../model/model.ts'
import { Badge, Button } from '../../widgets/index.ts'
import { causeText, namesOf } from './wording.ts'

/** Text in which what stands between two marks is code. */
function Marked({ text, mark }: { text: string; mark: string }): ReactNode {
  return text.split(mark).map((part, index) => (index % 2 ? <code key={index}>{part}</code> : part))
}

/** A character that no name holds. */
const MARK = '\0'
const marked = (name: string): string => MARK + name + MARK

/** With `underAction`, a store's cause leaves out the action, which the row above it names. */
export function Causes({
  causes,
  underAction,
}: {
  causes: readonly CauseRow[]
  underAction?: boolean
}): ReactNode {
  return (
    <span className="renders-causes" title={causes.map((cause) => causeText(cause)).join('\n')}>
      {causes.map((cause, index) => (
        <Fragment key={index}>
          {index > 0 && ' · '}
          {underAction && cause.kind === 'store' ? (
            <Marked
              text={`woken by ${cause.inexact ? 'one of ' : ''}${namesOf(cause, marked)}`}
              mark={MARK}
            />
          ) : (
            <span data-cause={cause.kind}>
              <Marked text={causeText(cause, marked)} mark={MARK} />
            </span>
          )}
        </Fragment>
      ))}
    </span>
  )
}

export function Advice({ findings, name }: { findings: readonly FindingRow[]; name: string }): ReactNode {
  return <Marked text={adviceFor(findings, name)} mark="`" />
}

export function ComponentName({ render }: { render: RenderRow }): ReactNode {
  return (
    <>
      <span className="renders-name">{render.name}</span>
      {render.key !== null && <span className="soft mono"> key={render.key}</span>}
    </>
  )
}

export function WasteBadge({ render }: { render: RenderRow }): ReactNode {
  if (!render.findings.length) return null
  return (
    <Badge
      tone={render.avoidable ? 'bad' : 'warn'}
      title={adviceFor(render.findings, render.name).replaceAll('`', '')}
    >
      {render.avoidable ? 'avoidable' : 'likely'}
    </Badge>
  )
}

export function SourceButton({ component }: { component: number }): ReactNode {
  const { evaluate } = useHost()
  const model = useModel()
  const request = useRequest()
  const can = useCan('renders.source')
  if (!evaluate || !can) return null
  const show = (): void =>
    void request('renders.source', { component }).then(
      () => evaluate(INSPECT_SOURCE),
      (error: unknown) => showMessage(model, 'bad', reasonOf(error)),
    )
  return <Button icon="code" label="Go to source" onClick={show} />
}

/** Outlines something on the page, or with no argument nothing. The outline ends with the list that drew it. */
export function useOutline(): (target?: Input<'renders.outline'>) => void {
  const request = useRequest()
  const can = useCan('renders.outline')
  const outline = useCallback(
    (target: Input<'renders.outline'> = {}) => {
      // A page that has gone has nothing to outline.
      if (can) request('renders.outline', target).catch(() => {})
    },
    [request, can],
  )
  useEffect(() => () => outline(), [outline])
  return outline
}
