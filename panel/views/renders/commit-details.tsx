import { useMemo, useState, type ReactNode } from 'react'
import type { CauseRow, RenderRow } from '../../../bridge/protocol/renders.ts'
import { useCopy, useTable } from '../../model/hooks.ts'
import { findRow } from '../../../bridge/protocol/tables.ts'
import { Button, Details, Diff, EntryLink, formatCount, Notice, Section, Tree } from '../../widgets/index.ts'
import { cascadeOf, type CascadeRow } from './cascade.ts'
import type { Line } from './lines.ts'
import { commitAsMarkdown, patchesBehind, summaryOf } from './markdown.ts'
import { Advice, Causes, ComponentName, SourceButton, useOutline, WasteBadge } from './parts.tsx'
import { actionOf, namesOf, noteOn, stateName } from './wording.ts'

const CASCADE_ROWS = 7

interface CommitDetailsProps {
  line: Line
  onSelect: (line: Line) => void
  onClose: () => void
}

/** The cascade of a render's commit, and under it that render in full. */
export function CommitDetails({ line, onSelect, onClose }: CommitDetailsProps): ReactNode {
  const { commit, render } = line
  const timeline = useTable('timeline')
  const copy = useCopy()
  const outline = useOutline()
  const [closed, setClosed] = useState<ReadonlySet<string>>(new Set())
  const [chosen, setChosen] = useState<{ row: string; line: number }>()
  const rows = useMemo(() => cascadeOf(commit, closed), [commit, closed])
  const omitted = commit.total - commit.renders.length

  function toggle({ key }: CascadeRow): void {
    const next = new Set(closed)
    if (!next.delete(key)) next.add(key)
    setClosed(next)
  }
  // A render that two actions woke has two rows, and an action's row has no render.
  function select(row: CascadeRow): void {
    setChosen({ row: row.key, line: (row.line ?? line).key })
    if (row.line) onSelect(row.line)
  }

  return (
    <Details label="Commit">
      <Section
        flush
        title={summaryOf(commit)}
        actions={
          <>
            <Button
              icon="copy"
              label="Copy as Markdown"
              onClick={() => copy(commitAsMarkdown(commit, timeline), 'the explanation')}
            />
            <Button icon="close" label="Close the commit" onClick={onClose} />
          </>
        }
      >
        <Tree
          label="Cascade"
          rows={rows}
          maxRows={CASCADE_ROWS}
          selected={chosen?.line === line.key ? chosen.row : rows.find((row) => row.line === line)?.key}
          onSelect={select}
          onToggle={toggle}
          onHover={(row) => outline(row && { commit: commit.id, render: row.line?.position })}
        >
          {(row) => <CascadeLabel row={row} />}
        </Tree>
        {omitted > 0 && (
          <p className="soft renders-note">
            {formatCount(omitted, 'more render')} left out. The ranking counts them.
          </p>
        )}
      </Section>
      <Section
        flush
        title={<ComponentName render={render} />}
        actions={<SourceButton component={render.component} />}
      >
        {render.findings.length > 0 && (
          <Notice tone={render.avoidable ? 'bad' : 'warn'}>
            <span>
              <Advice findings={render.findings} name={render.name} />
            </span>
          </Notice>
        )}
        {render.causes.map((cause, index) => (
          <CauseInFull key={`${line.key}:${index}`} cause={cause} render={render} />
        ))}
      </Section>
    </Details>
  )
}

function CascadeLabel({ row: { action, line, causes } }: { row: CascadeRow }): ReactNode {
  if (action) {
    return (
      <span className="clip">
        <span className="strong">
          <EntryLink entry={action.entries?.at(-1)}>{actionOf(action)}</EntryLink>
        </span>{' '}
        <span className="soft">changed</span> <code>{namesOf(action, (name) => name)}</code>
      </span>
    )
  }
  return (
    line && (
      <>
        <span className="renders-title clip">
          <ComponentName render={line.render} />
        </span>
        <span className="renders-why">
          <Causes causes={causes} underAction />
          <WasteBadge render={line.render} />
        </span>
      </>
    )
  )
}

function CauseInFull({ cause, render }: { cause: CauseRow; render: RenderRow }): ReactNode {
  const timeline = useTable('timeline')
  const patches = useMemo(() => {
    if (cause.kind === 'store') return patchesBehind(cause, timeline)
    const names = cause.kind === 'state' ? [stateName(cause.hook)] : cause.names
    return render.values
      .filter(({ kind, name }) => kind === cause.kind && names.includes(name))
      .map(({ name, before, after }) => ({ op: 'set', path: name, before, after }))
  }, [cause, render, timeline])
  const entry = findRow(timeline, cause.entries?.at(-1))
  const note = noteOn(cause)
  return (
    <div className="renders-cause">
      <p className="renders-note">
        <Causes causes={[cause]} /> {entry && <EntryLink entry={entry.id}>Show in Timeline</EntryLink>}
      </p>
      {note && <p className="soft renders-note">{note}</p>}
      <Diff patches={patches} store={entry?.store} />
    </div>
  )
}
