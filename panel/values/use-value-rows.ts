import { useEffect, useMemo, useRef, useState } from 'react'
import { isBranch } from '../../bridge/protocol/value.ts'
import { useRequest } from '../model/hooks.ts'
import { reasonOf } from '../model/model.ts'
import { isBelow, keysOf, spellPath } from './paths.ts'
import { valueRows, type Fetched, type Root, type ValueRow } from './value-rows.ts'

/** Which rows the person has opened or closed. */
export type Toggled = Readonly<Record<string, boolean>>

/** Rows that open by themselves have at most this many children. */
const SMALL = 12

/** The rows of a value tree. Pages are fetched as rows open, and let go as they close. */
export function useValueRows(
  roots: readonly Root[],
  toggled: Toggled,
  openDepth: number,
  reveal?: string,
): ValueRow[] {
  const request = useRequest()
  const [fetched, setFetched] = useState<ReadonlyMap<string, Fetched>>(new Map())
  const { rows, wanted } = useMemo(() => {
    const revealed = reveal === undefined ? undefined : keysOf(reveal)
    return valueRows({
      roots,
      fetched,
      isOpen(row, span) {
        const chosen = toggled[row.key]
        if (chosen !== undefined) return chosen
        if (span) {
          const index =
            span.keys && isBelow(reveal ?? '', spellPath(span.keys)) && revealed?.[span.keys.length]
          return typeof index === 'number' && index >= span.from && index < span.to
        }
        if (row.path !== undefined && isBelow(reveal ?? '', row.path)) return true
        const { value = null } = row
        return row.depth < openDepth && !row.circular && isBranch(value) && value.size <= SMALL
      },
    })
  }, [roots, fetched, toggled, openDepth, reveal])

  const asked = useRef(new Set<string>())
  const inUse = useRef(new Set<string>())
  useEffect(() => {
    inUse.current = new Set(wanted.map(({ key }) => key))
    for (const { key, ref, offset } of wanted) {
      if (fetched.get(key)?.ref === ref || asked.current.has(key)) continue
      asked.current.add(key)
      void request('expand', { ref, offset })
        .catch((error: unknown) => ({ error: reasonOf(error) }))
        .then((page) => {
          asked.current.delete(key)
          setFetched((pages) =>
            new Map([...pages].filter(([other]) => inUse.current.has(other))).set(key, {
              ...page,
              ref,
              offset,
            }),
          )
        })
    }
  }, [wanted, fetched, request])
  return rows
}
