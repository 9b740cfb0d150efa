import { useEffect, useMemo, useRef, useState } from 'react'
import { isBranch } from '../../bridge/protocol/value.ts'
import { useRequest } from '../model/hooks.ts'
import { reasonOf } from '../model/model.ts'
import { isBelow, keysOf, spellPath } from '../../bridge/protocol/spell-path.ts'
import { useFindPosition, type Sought } from './use-find-position.ts'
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
  reveal = '',
): ValueRow[] {
  const request = useRequest()
  const [fetched, setFetched] = useState<ReadonlyMap<string, Fetched>>(new Map())
  const [positions, setPositions] = useState<ReadonlyMap<string, number>>(new Map())
  const { rows, wanted, sought } = useMemo(() => {
    const revealed = keysOf(reveal) ?? []
    let sought: Sought | undefined

    /** The position of the child that the revealed path goes through. */
    function positionIn({ keys, path, value = null }: ValueRow): number {
      if (!keys || path === undefined || !isBelow(reveal, path) || !isBranch(value)) return -1
      const key = revealed[keys.length]
      if (value.type === 'array') return Number(key)
      const name = spellPath(revealed.slice(0, keys.length + 1))
      if (!positions.has(name)) sought = { name, branch: value, key }
      return positions.get(name) ?? -1
    }

    const flat = valueRows({
      roots,
      fetched,
      isOpen(row, span) {
        const chosen = toggled[row.key]
        if (chosen !== undefined) return chosen
        if (span) {
          const position = positionIn(span.parent)
          return position >= span.from && position < span.to
        }
        if (row.path !== undefined && isBelow(reveal, row.path)) return true
        const { value = null } = row
        return row.depth < openDepth && !row.circular && isBranch(value) && value.size <= SMALL
      },
    })
    return { ...flat, sought }
  }, [roots, fetched, toggled, openDepth, reveal, positions])
  useFindPosition(sought, (name, position) => setPositions((known) => new Map(known).set(name, position)))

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
