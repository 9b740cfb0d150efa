import { Fragment, useMemo, type ReactNode } from 'react'
import { adviceOn } from '../../../bridge/analysis/report/render-advice.ts'
import { codeSpan } from '../../../bridge/protocol/code-spans.ts'
import type { CauseRow, RenderRow } from '../../../bridge/protocol/renders.ts'
import { findRow } from '../../../bridge/protocol/tables.ts'
import type { LoggedRender, NamedCause, RenderLog } from '../../../bridge/analysis/report/renders.ts'
import { useTable } from '../../model/hooks.ts'
import { Button, Details, Diff, EntryLink, formatNumber, Notice, Section } from '../../widgets/index.ts'
import type { ViewAnalysis } from './analysis.ts'
import { effectOwner } from './chain.ts'
import { keyOf } from './lines.ts'
import { patchesBehind } from './markdown.ts'
import { SourceButton } from './page-actions.tsx'
import { Causes, ComponentName, Line, Sentence } from './parts.tsx'
import { Redone } from './redone.tsx'
import { actionOf, changesText, noteOn, UNTRACED, valuesBehind } from './wording.ts'

interface RenderDetailsProps {
  render: LoggedRender
  /** Those that share its row. */
  alike: readonly LoggedRender[]
  analysis: ViewAnalysis
  onSelect: (render: LoggedRender | undefined) => void
}

/** One render in full. The values come first, so that they are in sight in a low panel. */
export function RenderDetails({ render, alike, analysis, onSelect }: RenderDetailsProps): ReactNode {
  const { row, component } = render
  const position = alike.findIndex((other) => other.position === render.position)
  const step = (by: number) => () => onSelect(alike.at((position + by) % alike.length))
  return (
    <Details label="Render">
      <Section
        flush
        title={<ComponentName render={render} />}
        actions={
          <>
            <Line place={component.source} />
            <SourceButton component={row.component} />
            <Button icon="close" label="Close the render" onClick={() => onSelect(undefined)} />
          </>
        }
      >
        <WhyItRendered render={render} analysis={analysis} />
        {alike.length > 1 && position >= 0 && (
          <p className="inline soft renders-note">
            {formatNumber(position + 1)} of {formatNumber(alike.length)} alike
            <Button icon="back" label="Previous instance" onClick={step(-1)} />
            <Button icon="forward" label="Next instance" onClick={step(1)} />
          </p>
        )}
      </Section>
    </Details>
  )
}

/** Each cause with its values, what came of the render, its advice, and the hooks that it ran again. */
export function WhyItRendered({
  render,
  analysis,
}: Pick<RenderDetailsProps, 'render' | 'analysis'>): ReactNode {
  const { row } = render
  const advice = adviceOn(render, analysis.findingOf.get(render))
  const lacksValues =
    !row.values.length && row.causes.some(({ kind }) => /^(props|state|context)$/.test(kind))
  return (
    <Fragment key={keyOf(render)}>
      {row.causes.map((cause, index) => (
        <CauseInFull key={index} cause={cause} row={row} log={analysis.log} />
      ))}
      {lacksValues && (
        <p className="soft renders-note">
          Its old and new values were not kept. In a large commit, pick the element and repeat the step.
        </p>
      )}
      {row.changed !== undefined && <p className="soft renders-note">{outcomeText(row)}</p>}
      {advice && (
        <Notice tone="warn">
          <span>
            <Sentence text={advice} />
          </span>
        </Notice>
      )}
      <Redone render={render} log={analysis.log} />
    </Fragment>
  )
}

const outcomeText = ({ drew, changed }: RenderRow): string =>
  drew
    ? 'It changed the page.'
    : changed
      ? 'A component under it changed the page.'
      : 'Nothing changed on the page.'

const KINDS: Record<string, string> = { props: 'prop', context: 'context', external: 'external store' }

function CauseInFull({ cause, row, log }: { cause: NamedCause; row: RenderRow; log: RenderLog }): ReactNode {
  const timeline = useTable('timeline')
  const isStore = cause.kind === 'store'
  const patches = useMemo(
    () =>
      isStore
        ? patchesBehind(cause, timeline)
        : valuesBehind(cause, row).map(({ name, before, after }) => ({
            op: 'set',
            path: cause.kind === 'external' && cause.via ? `${cause.via.hook}()` : name,
            before,
            after,
          })),
    [isStore, cause, row, timeline],
  )
  const entry = findRow(timeline, cause.entries?.at(-1))
  const note = noteOn(cause)
  // A name that stands beside its values is not said again.
  const rest = isStore ? [] : cause.names.filter((name) => !patches.some(({ path }) => path === name))
  return (
    <div className="renders-cause">
      {(isStore || !patches.length || rest.length > 0) && (
        <p className="renders-note">
          {isStore && patches.length > 0 ? (
            <code>{actionOf(cause)}</code>
          ) : (
            <Causes causes={[patches.length ? { ...cause, names: rest } : cause]} />
          )}{' '}
          {entry && <EntryLink entry={entry.id}>Show in Timeline</EntryLink>}
        </p>
      )}
      <Diff
        patches={patches}
        store={entry?.store}
        kind={
          cause.kind === 'state' && cause.names.length
            ? 'state'
            : cause.kind === 'external' && cause.via
              ? undefined
              : KINDS[cause.kind]
        }
      />
      {cause.via && (
        <p className="soft renders-note">
          Through <code>{cause.via.hook}()</code> at <Line place={cause.via.at} />
          {patches.length > 0 && !isStore && (
            <Sentence text={changesText(cause, codeSpan).replace(/^ /, ', which ')} />
          )}
        </p>
      )}
      <Origin cause={cause} log={log} />
      {note && <p className="soft renders-note">{note}</p>}
    </div>
  )
}

function Origin({ cause, log }: { cause: CauseRow; log: RenderLog }): ReactNode {
  const [effectOf, asked] = [effectOwner(cause, log), log.placeOf(cause.at)]
  if (cause.untraced) return <p className="soft renders-note">Its line was left out. {UNTRACED}</p>
  if (!effectOf && !asked?.place && !asked?.library) return null
  return (
    <p className="soft renders-note">
      Asked for{effectOf && ` by an effect in ${effectOf}`}
      {asked?.place ? (
        <>
          {' at '}
          <Line place={asked.place} />
        </>
      ) : (
        asked?.library && ` inside ${asked.library}`
      )}
    </p>
  )
}
