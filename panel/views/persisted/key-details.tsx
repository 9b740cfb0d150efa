import { useState, type ReactNode } from 'react'
import { useCan, useCommand, useViewState } from '../../model/hooks.ts'
import {
  Button,
  Confirm,
  Details,
  Diff,
  Facts,
  formatCharacters,
  formatCount,
  Notice,
  PathLinks,
} from '../../widgets/index.ts'
import { Section, Segments, StoreLink, ValueTree, ViewLink } from '../../widgets/index.ts'
import { formatExpiry, formatMoment, type Contents, type Entry, type Key } from './standing.ts'

function Actions({ row, onClear }: { row: Key; onClear: () => void }): ReactNode {
  const run = useCommand()
  const [canRead, canFlush, canClear] = [
    useCan('persist.read'),
    useCan('persist.flush'),
    useCan('persist.clear'),
  ]
  const { id } = row
  return (
    <>
      <Button
        label="Flush"
        title="Write what is waiting now"
        disabled={!canFlush || !row.canFlush}
        onClick={() => run('persist.flush', { id })}
      />
      <Button
        label="Clear"
        title="Remove the key and its backups from storage"
        disabled={!canClear}
        onClick={onClear}
      />
      <Button
        icon="reset"
        label="Read the storage again"
        disabled={!canRead}
        onClick={() => run('persist.read', { id })}
      />
    </>
  )
}

function EntryValue({ entry, label }: { entry: Entry; label: string }): ReactNode {
  if (entry.problem) return <p className="persisted-note soft">The text cannot be read: {entry.problem}</p>
  return entry.value !== undefined && <ValueTree label={label} value={entry.value} openDepth={1} />
}

function Values({ row, contents }: { row: Key; contents: Contents }): ReactNode {
  const [side, setSide] = useViewState<'stored' | 'live'>('persisted.side', 'stored')
  const { stored, live, differences, differenceCount } = contents
  const showsLive = side === 'live' && live !== undefined
  const options = [
    { value: 'stored', label: 'Stored' },
    { value: 'live', label: 'Live' },
  ] as const
  return (
    <>
      {differenceCount > 0 && (
        <Section title={`${formatCount(differenceCount, 'difference')}, from stored to live`} flush>
          <Diff patches={differences} total={differenceCount} store={row.store} />
        </Section>
      )}
      <Section
        title={showsLive ? 'Live value' : 'Stored value'}
        actions={
          live !== undefined && (
            <Segments label="Which value" value={side} options={options} onChange={setSide} />
          )
        }
        flush
      >
        {showsLive ? (
          <ValueTree label="Live value" value={live} openDepth={1} />
        ) : stored ? (
          <EntryValue entry={stored} label="Stored value" />
        ) : (
          <p className="persisted-note soft">
            {contents.unreadable ?? 'Nothing is stored. The next change will be.'}
          </p>
        )}
      </Section>
    </>
  )
}

export function KeyDetails({ row, now }: { row: Key; now: number }): ReactNode {
  const { contents, store } = row
  const stored = contents?.stored
  const run = useCommand()
  const [clearing, setClearing] = useState(false)
  return (
    <Details label="Persisted key">
      {row.error && (
        <Notice tone="bad">
          {row.error.replace(/^storelens: (.)/, (_, first: string) => first.toUpperCase())}
        </Notice>
      )}
      <Section title={row.key} actions={<Actions row={row} onClear={() => setClearing(true)} />}>
        {clearing && (
          <Confirm
            label="Clear for good"
            onConfirm={() => void run('persist.clear', { id: row.id })}
            onClose={() => setClearing(false)}
          >
            Remove this key and its backups from {row.storage}?
          </Confirm>
        )}
        <Facts
          facts={{
            Store: <StoreLink store={store} />,
            Holds: row.history && (
              <ViewLink view="undo" focus={{ store }}>
                the undo history
              </ViewLink>
            ),
            Paths: <PathLinks store={store} paths={row.paths} />,
            Storage: stored ? `${row.storage}, ${formatCharacters(stored.size)}` : row.storage,
            Written: stored?.savedAt !== undefined && formatMoment(stored.savedAt, now),
            Expires: stored?.expiresAt !== undefined && formatExpiry(stored.expiresAt, now),
            Version: stored?.version || undefined,
          }}
        />
      </Section>
      {contents && !row.history && <Values row={row} contents={contents} />}
      {contents?.backups.map((backup) => (
        <Section
          key={backup.key}
          title={`Backup: ${backup.key}`}
          actions={
            <span className="soft">
              {formatCharacters(backup.size)}
              {backup.version ? `, version ${backup.version}` : ''}
            </span>
          }
          flush
        >
          <EntryValue entry={backup} label={`Value of ${backup.key}`} />
        </Section>
      ))}
    </Details>
  )
}
