import { useEffect, useRef } from 'react'
import type { Client } from '../../bridge/protocol/client.ts'
import { useRequest } from '../model/hooks.ts'
import type { Branch } from '../../bridge/protocol/value.ts'

const ENTRIES_AT_ONCE = 5000
const MOST_ENTRIES = 200_000

/** A key whose position in a long object or Map is wanted. `name` is what the answer is filed under. */
export interface Sought {
  name: string
  branch: Branch
  key: unknown
}

async function positionOf(request: Client['request'], { branch, key }: Sought): Promise<number> {
  for (let offset = 0; offset < Math.min(branch.size, MOST_ENTRIES);) {
    const { entries = [] } = await request('expand', { ref: branch.ref, offset, limit: ENTRIES_AT_ONCE })
    const at = entries.findIndex(([other]) => typeof other !== 'object' && String(other) === String(key))
    if (at >= 0) return offset + at
    if (!entries.length) break
    offset += entries.length
  }
  return -1
}

/** Finds which range of a long object a linked path goes through. Each key is looked for once. */
export function useFindPosition(
  sought: Sought | undefined,
  onFound: (name: string, position: number) => void,
): void {
  const request = useRequest()
  const asked = useRef(new Set<string>())
  useEffect(() => {
    if (!sought || asked.current.has(sought.name)) return
    asked.current.add(sought.name)
    void positionOf(request, sought)
      .catch(() => -1)
      .then((position) => onFound(sought.name, position))
  }, [sought, onFound, request])
}
