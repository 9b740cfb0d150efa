import { useMemo, type ReactNode } from 'react'
import { adviceFor } from '../../../bridge/analysis/report/render-advice.ts'
import type { CauseRow, RenderRow } from '../../../bridge/protocol/renders.ts'
import { findRow } from '../../../bridge/protocol/tables.ts'
import type { LoggedRender, RenderLog } from '../../../bridge/analysis/report/renders.ts'
import { useTable } from '../../model/hooks.ts'
import { Button, Details, Diff, EntryLink, formatNumber, Notice, Section } from '../../widgets/index.ts'
import { effectOwner } from './chain.ts'
import { patchesBehind } from './markdown.ts'
import { SourceButton } from './page-actions.tsx'
import { Causes, ComponentName, Sentence } from './parts.tsx'
import { PlaceLink } from '../../places/place-link.tsx'
import { actionOf, noteOn, UNTRACED, valuesBehind } from './wording.ts'

interface RenderDetailsProps {
  render: LoggedRender
  /** Those that share its row. */
  alike: readonly LoggedRender[]
  log: RenderLog
  onSelect: (render: LoggedRender | undefined) => void
}

/** One render in full. The values come first, so that they are in sight in a low panel. */
export function RenderDetails({ render, alike, log, onSelect }: RenderDetailsProps): ReactNode {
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
            <PlaceLink place={component.source} />
            <SourceButton component={row.component} />
            <Button icon="close" label="Close the render" onClick={() => onSelect(undefined)} />
          </>
        }
      >
        {row.causes.map((cause, index) => (
          <CauseInFull
            key={`${render.commit.id} ${render.position} ${index}`}
            cause={cause}
            row={row}
            log={log}
          />
        ))}
        {row.findings.length > 0 && (
          <Notice tone={row.avoidable ? 'bad' : 'warn'}>
            <span>
              <Sentence text={adviceFor(row.findings, row.name)} />
            </span>
          </Notice>
        )}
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

const KINDS: Record<string, string> = { props: 'prop', context: 'context', external: 'external store' }

function CauseInFull({ cause, row, log }: { cause: CauseRow; row: RenderRow; log: RenderLog }): ReactNode {
  const timeline = useTable('timeline')
  const isStore = cause.kind === 'store'
  const patches = useMemo(
    () =>
      isStore
        ? patchesBehind(cause, timeline)
        : valuesBehind(cause, row).map(({ name, before, after }) => ({
            op: 'set',
            path: name,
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
        kind={cause.kind === 'state' && cause.names.length ? 'state' : KINDS[cause.kind]}
      />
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
          <PlaceLink place={asked.place} />
        </>
      ) : (
        asked?.library && ` inside ${asked.library}`
      )}
    </p>
  )
}
