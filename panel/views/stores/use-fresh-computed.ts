import { useEffect, useRef, useState } from 'react'
import type { Row } from '../../../bridge/protocol/topics.ts'
import { useCan, useRequest, useStatus, useTable } from '../../model/hooks.ts'
import { reasonOf } from '../../model/model.ts'

/**
 * A computed value runs only when it is read, so the panel reads those of the store on show that nothing else
 * has. Returns what the ones that failed threw, by name.
 */
export function useFreshComputed(store: Row<'stores'>): ReadonlyMap<string, string> {
  const [request, can] = [useRequest(), useCan('compute')]
  const moment = `${useTable('timeline').at(-1)?.id} ${useStatus()?.travel}`
  const [errors, setErrors] = useState<ReadonlyMap<string, string>>(new Map())
  // One that throws may stay stale, and is tried again only after the next change.
  const tried = useRef(new Map<string, string>())
  useEffect(() => {
    for (const { name, stale } of can ? store.computed : []) {
      if (!stale || tried.current.get(name) === moment) continue
      tried.current.set(name, moment)
      request('compute', { store: store.id, name }).then(
        () =>
          setErrors((all) => (all.has(name) ? new Map([...all].filter(([other]) => other !== name)) : all)),
        (error: unknown) => setErrors((all) => new Map(all).set(name, reasonOf(error))),
      )
    }
  }, [store, moment, can, request])
  return errors
}
