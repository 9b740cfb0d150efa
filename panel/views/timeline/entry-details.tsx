import { useContext, useMemo, useState, type ReactNode } from 'react'
import type { PatchRow } from '../../../bridge/protocol/core.ts'
import { useCan, useCommand, useQuery, useViewState } from '../../model/hooks.ts'
import { useStores } from '../../model/store-names.ts'
import {
  Button,
  Details,
  Diff,
  Facts,
  formatDuration,
  formatTime,
  Section,
  StoreLink,
  useSourceName,
  ValueTree,
} from '../../widgets/index.ts'
import { storeName } from '../../widgets/links.tsx'
import { ViewsContext } from '../view.ts'
import { EntryTags } from './entry-cells.tsx'
import { CallStack, EntryError } from './entry-stacks.tsx'
import type { Entry } from './lines.ts'

const ORIGINS = new Map([
  ['local', 'This page'],
  ['persist', 'Restored from storage'],
  ['undo', 'Undo or redo'],
  ['sync', 'Another tab, or the store that a stage follows'],
])

function EntryDiff({ entry }: { entry: Entry }): ReactNode {
  const run = useCommand()
  const [more, setMore] = useState<PatchRow[]>([])
  const patches = [...entry.patches, ...more]
  const fetchMore = (): void =>
    void run('diff', { entry: entry.id, offset: patches.length }).then((page = []) =>
      setMore([...more, ...page]),
    )
  return (
    <Diff
      patches={patches}
      store={entry.store}
      total={entry.patchCount}
      onMore={useCan('diff') ? fetchMore : undefined}
    />
  )
}

function StateAfter({ entry }: { entry: Entry }): ReactNode {
  const [open, setOpen] = useViewState('timeline.state', false)
  const stores = useStores()
  const { data, error } = useQuery('stateAt', open ? { entry: entry.id } : undefined)
  const roots = useMemo(
    () =>
      data?.map(({ store, state }) => ({
        name: storeName(stores, store) ?? 'a disposed store',
        value: state,
      })),
    [data, stores],
  )
  const toggle = <Button label={open ? 'Hide' : 'Show'} onClick={() => setOpen(!open)} />
  return (
    <Section title="All stores after this" actions={toggle} flush={!error}>
      {open &&
        (error ??
          (roots?.length ? (
            <ValueTree label="All stores after this entry" roots={roots} openDepth={1} />
          ) : null))}
    </Section>
  )
}

export function EntryDetails({ entry, actions }: { entry: Entry; actions: ReactNode }): ReactNode {
  const views = useContext(ViewsContext)
  const source = useSourceName(entry)
  const hasStates = useCan('stateAt')
  const args = useMemo(() => entry.args.map((value, index) => ({ name: `${index}`, value })), [entry.args])
  const title = (
    <span className="entry-cell">
      <span className="clip">
        {source}.{entry.action}
      </span>
      <EntryTags entry={entry} />
    </span>
  )
  return (
    <Details label="Entry">
      <Section title={title} actions={actions} flush>
        {entry.patchCount > 0 && <EntryDiff key={entry.id} entry={entry} />}
      </Section>
      {entry.error !== undefined && <EntryError entry={entry.id} error={entry.error} />}
      {args.length > 0 && (
        <Section title={entry.store === undefined ? 'Payload' : 'Arguments'} flush>
          <ValueTree label="Arguments" roots={args} openDepth={args.length === 1 ? 1 : 0} />
        </Section>
      )}
      {views.map(({ id, EntrySection }) => EntrySection && <EntrySection key={id} entry={entry} />)}
      <Section title="Call">
        <Facts
          facts={{
            Store: entry.store !== undefined && <StoreLink store={entry.store} name={entry.source} />,
            Time: formatTime(entry.time),
            Duration: entry.duration !== undefined && formatDuration(entry.duration),
            Origin: entry.origin && (ORIGINS.get(entry.origin) ?? entry.origin),
          }}
        />
      </Section>
      {entry.stack && <CallStack stack={entry.stack} />}
      {hasStates && entry.kind === 'change' && <StateAfter entry={entry} />}
    </Details>
  )
}
