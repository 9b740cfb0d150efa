import type { ReactNode } from 'react'
import type { Row } from '../../../bridge/protocol/topics.ts'
import { useRow } from '../../model/hooks.ts'
import { PlaceLink } from '../../places/place-link.tsx'
import {
  Button,
  Details,
  EntryLink,
  Facts,
  formatCount,
  formatTime,
  PathLinks,
  Section,
  useStoreName,
  ViewLink,
} from '../../widgets/index.ts'
import { Reads } from '../../widgets/reads.tsx'
import { kindName, withoutKey } from './names.ts'

type Subscription = Row<'subscriptions'>

function LastWake({ wake }: { wake: NonNullable<Subscription['lastWake']> }): ReactNode {
  const { time, entry, store, action, paths } = wake
  const storeName = useStoreName(store)
  return (
    <Section title="Last woken">
      <Facts
        facts={{
          By: <EntryLink entry={entry}>{storeName ? `${storeName}.${action}` : action}</EntryLink>,
          Changed: paths.length > 0 && <PathLinks store={store} paths={paths} />,
          At: formatTime(time),
        }}
      />
    </Section>
  )
}

export function SubscriptionDetails(props: {
  row: Subscription
  name: string
  onClose: () => void
}): ReactNode {
  const { row, name } = props
  const place = useRow('places', row.source)?.place
  const renders = row.kind === 'component' && row.label && (
    <ViewLink view="renders" focus={{ filter: withoutKey(name) }}>
      Show in Renders
    </ViewLink>
  )
  return (
    <Details label="Subscription">
      <Section
        title={name}
        actions={<Button icon="close" label="Close the details" onClick={props.onClose} />}
      >
        <p className="inline">
          <span>
            {kindName(row.kind)}, woken {formatCount(row.wakes, 'time')}
          </span>
          <PlaceLink place={place} />
          {renders}
        </p>
      </Section>
      {row.lastWake && <LastWake wake={row.lastWake} />}
      <Section title="Listens to">
        <Reads reads={row.reads} list />
        {row.inexact && (
          <p className="soft">It may read only a part of this: the selector does not tell which.</p>
        )}
        {row.moreReads > 0 && <p className="soft">{formatCount(row.moreReads, 'more path')} left out</p>}
      </Section>
    </Details>
  )
}
