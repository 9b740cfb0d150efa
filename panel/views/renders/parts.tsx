import { createContext, Fragment, useContext, useRef, type ReactNode } from 'react'
import { codeSpan, splitCodeSpans } from '../../../bridge/protocol/code-spans.ts'
import { adviceOn } from '../../../bridge/analysis/report/render-advice.ts'
import type { CauseRow, RenderRow } from '../../../bridge/protocol/renders.ts'
import type { LoggedRender, NamedCause, RenderLog } from '../../../bridge/analysis/report/renders.ts'
import type { Place } from '../../../bridge/analysis/report/types.ts'
import { baseName } from '../../../bridge/protocol/script-links.ts'
import { Badge, formatNumber, Icon, isNarrow, useWidth } from '../../widgets/index.ts'
import { effectOwner } from './chain.ts'
import { isWasted, type FindingOf } from './lines.ts'
import { Transition } from './transition.tsx'
import { PlaceLink } from '../../places/place-link.tsx'
import { causeText, namesOf, placeText, telltaleCall, UNTRACED, valuesBehind } from './wording.ts'

const Narrow = createContext(false)

/** Whether the view is so narrow that a render needs two lines. */
export const useNarrow = (): boolean => useContext(Narrow)

/** Tells `useNarrow` of its own width. */
export function Measured({ children }: { children: ReactNode }): ReactNode {
  const box = useRef<HTMLDivElement>(null!)
  const narrow = isNarrow(useWidth(box))
  return (
    <div ref={box} className={narrow ? 'fill renders-view renders-narrow' : 'fill renders-view'}>
      <Narrow.Provider value={narrow}>{children}</Narrow.Provider>
    </div>
  )
}

/** A sentence with Markdown's code spans in it, and no other markup. */
export function Sentence({ text }: { text: string }): ReactNode {
  return splitCodeSpans(text).map((part, index) => (index % 2 ? <code key={index}>{part}</code> : part))
}

/** A link to a place. Where room is short its file's name is cut, and never its line number. */
export function Line({ place }: { place: Place | null | undefined }): ReactNode {
  if (!place) return null
  return (
    <span className="renders-place">
      <PlaceLink place={place}>
        <span
          className="renders-file"
          style={{ maxWidth: `calc(100% + 1px - ${`:${place.line}`.length}ch)` }}
        >
          {baseName(place.file)}
        </span>
        :{place.line}
      </PlaceLink>
    </span>
  )
}

interface AskersProps {
  causes: readonly NamedCause[]
  log: RenderLog
}

/** The hook call that woke a component, or else who asked for each update. Several that would read the same are shown once. */
export function Askers({ causes, log }: AskersProps): ReactNode {
  const call = causes.map(telltaleCall).find(Boolean)
  if (
    call &&
    !causes.some(({ kind, names, at }) => kind === 'state' && names.length && log.placeOf(at)?.place)
  )
    return (
      <span className="renders-asked" title={`Woken through ${call.hook}()`}>
        <Line place={call.at} />
      </span>
    )
  const byReading = new Map<string, CauseRow>()
  for (const cause of causes) {
    const asked = log.placeOf(cause.at)
    const line = asked?.place ? placeText(asked.place) : asked?.library
    byReading.set(`${cause.effectOf !== undefined} ${cause.untraced} ${line}`, cause)
  }
  return [...byReading].map(([reading, cause]) => <AskedBy key={reading} cause={cause} log={log} />)
}

/** The effect, if it was one, and the line. */
function AskedBy({ cause, log }: { cause: CauseRow; log: RenderLog }): ReactNode {
  const [effectOf, asked] = [effectOwner(cause, log), log.placeOf(cause.at)]
  const line = asked?.place ? (
    <Line place={asked.place} />
  ) : cause.untraced ? (
    <span className="renders-unknown" title={UNTRACED}>
      line left out
    </span>
  ) : (
    asked?.library && (
      <span className="renders-by" title="No line of the app’s own code was on the stack">
        by {asked.library}
      </span>
    )
  )
  if (!effectOf && !line) return null
  return (
    <span className="renders-asked">
      {effectOf && (
        <Badge tone="accent" title={`Asked for by an effect in ${effectOf}`}>
          effect
        </Badge>
      )}{' '}
      {line}
    </span>
  )
}

function changeBehind(cause: CauseRow, row: RenderRow | undefined): ReactNode {
  const saysEnough =
    cause.changes?.length === 0 || (cause.kind === 'external' && cause.changes?.some(Boolean))
  const [change, ...others] =
    row && !saysEnough && (cause.kind === 'state' || cause.kind === 'external')
      ? valuesBehind(cause, row)
      : []
  return change && !others.length && <Transition change={change} />
}

interface CausesProps {
  causes: readonly NamedCause[]
  /** Adds the old and new value of its state, or of a store that has no name. */
  row?: RenderRow
  /** A store's cause leaves out the action, which the row above it names. */
  underAction?: boolean
}

export function Causes({ causes, row, underAction }: CausesProps): ReactNode {
  // One call of a library's hook may read several stores and contexts.
  const distinct = [...new Map(causes.map((cause) => [causeText(cause), cause]))]
  return (
    <span className="renders-causes" title={distinct.map(([text]) => text).join('\n')}>
      {distinct.map(([, cause], index) => (
        <Fragment key={index}>
          {index > 0 && ' · '}
          {underAction && cause.kind === 'store' ? (
            <Sentence text={`woken by ${cause.inexact ? 'one of ' : ''}${namesOf(cause, codeSpan)}`} />
          ) : (
            <span data-cause={cause.kind}>
              <Sentence text={causeText(cause, codeSpan)} />
              {changeBehind(cause, row)}
            </span>
          )}
        </Fragment>
      ))}
    </span>
  )
}

export const Package = ({ name }: { name: string | null }): ReactNode =>
  name && (
    <span className="renders-package" title={`From the npm package ${name}`}>
      {' '}
      {name}
    </span>
  )

/** With a `count`, it stands for that many instances. */
export function ComponentName({ render, count = 1 }: { render: LoggedRender; count?: number }): ReactNode {
  const { row, component } = render
  return (
    <>
      <span className="renders-name" title={component.source ? placeText(component.source) : undefined}>
        {row.name}
      </span>
      {count > 1 ? (
        <span className="strong"> × {formatNumber(count)}</span>
      ) : (
        row.key !== null && <span className="soft mono"> key={row.key}</span>
      )}
      <Package name={component.library} />
    </>
  )
}

export function WasteBadge({ render, findingOf }: { render: LoggedRender; findingOf: FindingOf }): ReactNode {
  if (!isWasted(render, findingOf)) return null
  const { row } = render
  return (
    <Badge
      tone={row.avoidable ? 'bad' : 'warn'}
      title={splitCodeSpans(adviceOn(render, findingOf.get(render)) ?? '').join('')}
    >
      <Icon name="warning" />
      {row.avoidable ? 'avoidable' : 'likely'}
    </Badge>
  )
}

/** A share of a whole as a bar, whose wasted part is hatched. */
export function CostBar({ cost, wasted, whole }: { cost: number; wasted: number; whole: number }): ReactNode {
  const width = (part: number) => ({ width: `${whole ? (100 * part) / whole : 0}%` })
  return (
    <span className="renders-bar" aria-hidden="true">
      {wasted > 0 && <span className="renders-hatched" style={width(wasted)} />}
      {cost > wasted && <span style={width(cost - wasted)} />}
    </span>
  )
}
