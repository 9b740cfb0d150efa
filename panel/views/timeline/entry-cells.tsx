import { Fragment, useContext, type ReactNode } from 'react'
import { useRow, useTable } from '../../model/hooks.ts'
import {
  Badge,
  formatCount,
  formatDuration,
  Link,
  PathLinks,
  Preview,
  useSourceName,
} from '../../widgets/index.ts'
import { ViewsContext } from '../view.ts'
import type { Entry, Line } from './lines.ts'

const PATHS_IN_ROW = 4
const ARGUMENTS_IN_ROW = 4
/** A quicker call was most likely synchronous, and its duration is only in the details. */
const NOTABLE_MS = 16

/** What kind of entry it is, where it came from and how it went, where any of that is out of the ordinary. */
export function EntryTags({ entry }: { entry: Entry }): ReactNode {
  const { kind, origin, status } = entry
  return (
    <>
      {kind !== 'change' && kind !== 'call' && <Badge tone="accent">{kind}</Badge>}
      {origin && origin !== 'local' && <Badge tone="accent">{origin}</Badge>}
      {status === 'pending' && <Badge tone="warn">pending</Badge>}
      {status === 'failed' && <Badge tone="bad">failed</Badge>}
    </>
  )
}

export function ActionCell(props: { entry: Entry; fold: Line['fold']; onToggle: () => void }): ReactNode {
  const { entry, fold } = props
  const source = useSourceName(entry)
  return (
    <span className="entry-cell">
      <EntryTags entry={entry} />
      {fold && (
        <span className="entry-fold">
          <Link
            title={fold.isOpen ? 'Fold these keystrokes into one row' : 'Show each keystroke'}
            onClick={props.onToggle}
          >
            {fold.isOpen ? 'Fold ' : ''}
            {formatCount(fold.count, 'key')}
          </Link>
        </span>
      )}
      <span className="clip">
        <span className="soft">{source}.</span>
        <span className="strong entry-action">{entry.action}</span>
        {entry.args.length > 0 && (
          <span className="mono entry-arguments">
            (
            {entry.args.slice(0, ARGUMENTS_IN_ROW).map((arg, index) => (
              <Fragment key={index}>
                {index > 0 && ', '}
                <Preview value={arg} />
              </Fragment>
            ))}
            {entry.args.length > ARGUMENTS_IN_ROW && ', …'})
          </span>
        )}
      </span>
    </span>
  )
}

/** An asynchronous action has an entry where it starts, and one for each run of writes after an `await`. */
function Unchanged({ entry }: { entry: Entry }): ReactNode {
  const wroteLater = useTable('timeline').some(
    ({ id, callId, store }) =>
      id > entry.id && callId !== undefined && callId === entry.callId && store === entry.store,
  )
  const isContext = useRow('stores', entry.store)?.library === 'context'
  const text = isContext ? 'new, but equal' : wroteLater ? 'started; wrote later' : 'nothing'
  return <span className="soft">{text}</span>
}

export function ChangedCell({ entry }: { entry: Entry }): ReactNode {
  if (entry.error !== undefined && !entry.paths.length) return <Preview value={entry.error} />
  if (!entry.paths.length)
    return entry.store !== undefined && entry.status !== 'pending' && <Unchanged entry={entry} />
  return (
    <>
      <PathLinks store={entry.store} paths={entry.paths.slice(0, PATHS_IN_ROW)} />
      {entry.paths.length > PATHS_IN_ROW && ', …'}
    </>
  )
}

export function OutcomeCell({ entry }: { entry: Entry }): ReactNode {
  const { duration = 0 } = entry
  return (
    <span className="entry-cell">
      {useContext(ViewsContext).map(
        ({ id, EntryBadge }) => EntryBadge && <EntryBadge key={id} entry={entry} />,
      )}
      {duration >= NOTABLE_MS && (
        <span className="soft" title="How long the action ran">
          ran {formatDuration(duration)}
        </span>
      )}
    </span>
  )
}
