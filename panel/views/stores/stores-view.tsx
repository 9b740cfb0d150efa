import { useEffect, useState, type ReactNode } from 'react'
import { useCan, useCommand, useRow, useViewState } from '../../model/hooks.ts'
import { useStores } from '../../model/store-names.ts'
import { useFocus } from '../../model/navigation.ts'
import { findRow } from '../../../bridge/protocol/tables.ts'
import type { Row } from '../../../bridge/protocol/topics.ts'
import { isBranch, type Value } from '../../../bridge/protocol/value.ts'
import { ReadingMapsNote } from '../../places/places-note.tsx'
import { PlaceLink } from '../../places/place-link.tsx'
import { HowToBegin } from '../../shell/no-page.tsx'
import { Button, Confirm, Filter, Notice, Spacer, Split, Toolbar } from '../../widgets/index.ts'
import { ActionForm } from './action-form.tsx'
import { PathDetails } from './path-details.tsx'
import { SearchResults } from './search-results.tsx'
import { StateTree } from './state-tree.tsx'
import { StoreList, StoreSelect } from './store-list.tsx'

const FOUND_LIMITS = new Map([
  ['redux', 'Its actions have no names without Redux DevTools’ enhancer.'],
  ['jotai', 'It has the atoms that components read, as they last rendered them.'],
])

function ContextNotice({ source }: { source: number | undefined }): ReactNode {
  const provider = useRow('places', source)
  return (
    <Notice>
      <span>
        A React context, which can only be read.{' '}
        {provider?.place && (
          <>
            Provided by {provider.name} <PlaceLink place={provider.place} />
          </>
        )}
      </span>
    </Notice>
  )
}

function FoundNotice({ store: { library, source } }: { store: Row<'stores'> }): ReactNode {
  if (library === 'context') return <ContextNotice source={source} />
  return <Notice>Found through its components, so it can only be read. {FOUND_LIMITS.get(library)}</Notice>
}

const isEmpty = (state: Value): boolean => isBranch(state) && !state.size

export function StoresView(): ReactNode {
  const stores = useStores()
  const [{ selected, filter = '', path }, setFocus] = useFocus('stores')
  const [formOpen, setFormOpen] = useViewState('stores.form', false)
  const [canDispatch, canReset] = [useCan('dispatch'), useCan('reset')]
  const [resetting, setResetting] = useState<number>()
  const run = useCommand()
  // Ids end with a reload or a hot update, and the store of the same name then takes over.
  const [lastName, setLastName] = useViewState('stores.name', '')
  const chosen = findRow(stores, selected)
  useEffect(() => {
    if (chosen) setLastName(chosen.name)
  }, [chosen, setLastName])
  // A store that the app has announced matters more to it than one that was only found.
  const first = stores.find(({ found }) => !found) ?? stores.find(({ state }) => !isEmpty(state)) ?? stores[0]
  const store = chosen ?? stores.find(({ name }) => name === lastName) ?? first
  if (!store) return <HowToBegin />

  return (
    <>
      <Toolbar label="Stores">
        <StoreSelect store={store.id} />
        <Filter
          label="Search all stores"
          placeholder="Key or value"
          value={filter}
          onChange={(text) => setFocus({ filter: text })}
        />
        <Spacer />
        {!store.readOnly && (
          <>
            <Button
              icon="play"
              label="Run an action"
              showLabel
              pressed={formOpen && canDispatch}
              disabled={!canDispatch}
              onClick={() => setFormOpen(!formOpen)}
            />
            <Button
              icon="reset"
              label={`Reset ${store.name} to its initial state`}
              disabled={!canReset}
              onClick={() => setResetting(store.id)}
            />
          </>
        )}
      </Toolbar>
      <ReadingMapsNote />
      {store.found && <FoundNotice store={store} />}
      {resetting === store.id && (
        <Confirm
          label="Reset"
          onConfirm={() => void run('reset', { store: store.id })}
          onClose={() => setResetting(undefined)}
        >
          Reset {store.name} to its initial state? It is stored and synced like any write.
        </Confirm>
      )}
      {formOpen && canDispatch && !store.readOnly && <ActionForm key={store.id} store={store} />}
      {filter.trim() ? (
        <SearchResults text={filter} />
      ) : (
        <div className="stores">
          <StoreList store={store.id} />
          <Split name="stores" initial={58} optional={!path}>
            <StateTree key={store.id} store={store} />
            <PathDetails store={store} path={path ?? ''} />
          </Split>
        </div>
      )}
    </>
  )
}
