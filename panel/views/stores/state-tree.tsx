import { useMemo, type ReactNode } from 'react'
import type { Row } from '../../../bridge/protocol/topics.ts'
import type { Value } from '../../../bridge/protocol/value.ts'
import { useCan, useRequest, useSource, useStatus, useTable, useViewState } from '../../model/hooks.ts'
import { useFocus } from '../../model/navigation.ts'
import type { Toggled } from '../../values/use-value-rows.ts'
import type { Root, ValueRow } from '../../values/value-rows.ts'
import { Badge, formatCount, ValueTree } from '../../widgets/index.ts'
import { justChanged } from './just-changed.ts'
import { useFreshComputed } from './use-fresh-computed.ts'

const NOTHING_TOGGLED: Toggled = {}
const NEVER_RUN: Value = { type: 'pending', text: '(…)' }

/** A store's state, with its computed values after it. */
export function StateTree({ store }: { store: Row<'stores'> }): ReactNode {
  const [{ path }, setFocus] = useFocus('stores')
  const timeline = useTable('timeline')
  const travel = useStatus()?.travel ?? null
  const frame = useSource((source) => source?.frame)
  // By name, so that the rows which were open are open again after a reload.
  const toggled = useViewState(`stores.toggled ${frame} ${store.name}`, NOTHING_TOGGLED)
  const request = useRequest()
  const errors = useFreshComputed(store)
  const [canSet, canCompute] = [useCan('set'), useCan('compute')]

  const roots = useMemo(
    (): Root[] => [
      { value: store.state, keys: [] },
      ...store.computed.map(({ name, value, runs }) => ({
        name,
        value: runs ? value : NEVER_RUN,
        path: name,
        className: 'computed',
      })),
    ],
    [store],
  )
  const changed = useMemo(() => justChanged(timeline, store.id, travel), [timeline, store.id, travel])

  function annotate(row: ValueRow): ReactNode {
    const computed = row.className === 'computed' && store.computed.find(({ name }) => name === row.name)
    if (!computed) return null
    return (
      <>
        <Badge>computed, {formatCount(computed.runs, 'run')}</Badge>
        {computed.stale && !canCompute && computed.runs > 0 && <Badge tone="warn">out of date</Badge>}
        {errors.has(computed.name) && <span className="bad clip">threw: {errors.get(computed.name)}</span>}
      </>
    )
  }

  return (
    <ValueTree
      label={`State of ${store.name}`}
      roots={roots}
      maxRows="fill"
      openDepth={1}
      toggled={toggled}
      changed={changed}
      path={path}
      annotate={annotate}
      onSelect={(row) => setFocus({ selected: store.id, path: row.path })}
      onEdit={
        canSet && !store.readOnly
          ? (keys, value) => request('set', { store: store.id, path: keys, value })
          : undefined
      }
    />
  )
}
