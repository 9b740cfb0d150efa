import { useCallback } from 'react'
import { realName } from '../../../bridge/analysis/report/components.ts'
import { findRow } from '../../../bridge/protocol/tables.ts'
import type { Row } from '../../../bridge/protocol/topics.ts'
import { useTable } from '../../model/hooks.ts'

export const kindName = (kind: string): string => (kind === 'watch' ? 'watcher' : kind)

export type NameOf = (subscription: Row<'subscriptions'>) => string

/** Gives a subscriber's name, which for a component is the one in its source, with its key. */
export function useSubscriberNames(): NameOf {
  const [places, rawPlaces] = [useTable('places'), useTable('rawPlaces')]
  return useCallback(
    ({ label, source }) => {
      const name = withoutKey(label)
      return (
        realName(name, findRow(rawPlaces, source), findRow(places, source)) + label.slice(name.length) ||
        '(anonymous)'
      )
    },
    [places, rawPlaces],
  )
}

export const withoutKey = (name: string): string => name.replace(/ key=.*/s, '')
