import type { ReactNode } from 'react'
import { isBranch, type Value } from '../../../bridge/protocol/value.ts'
import { keyText } from '../../values/preview.tsx'
import { Preview, previewText } from '../../widgets/index.ts'

/** An object with a longer preview would push its new value out of the row. */
const WHOLE_CHARACTERS = 30

interface Change {
  before: Value
  after: Value
}

const isShort = (value: Value): boolean => !isBranch(value) || previewText(value).length <= WHOLE_CHARACTERS

/** The first property whose preview differs. */
function firstDifference({ before, after }: Change): (Change & { name: string }) | undefined {
  if (!isBranch(before) || !isBranch(after) || before.type !== 'object' || after.type !== 'object') return
  for (const [key, now] of after.entries) {
    const old = before.entries.find(([other]) => other === key)?.[1]
    if (old !== undefined && previewText(old) !== previewText(now))
      return { name: keyText(key), before: old, after: now }
  }
}

const Side = ({ value }: { value: Value }): ReactNode => (
  <Preview value={isBranch(value) && !isShort(value) ? { ...value, entries: [] } : value} />
)

/** An old and a new value in a few words. Of a large object, a property that changed. */
export function Transition({ change }: { change: Change }): ReactNode {
  const part = isShort(change.before) && isShort(change.after) ? undefined : firstDifference(change)
  const { before, after } = part ?? change
  return (
    <>
      {' '}
      {part && <span className="mono">{`{${part.name}: `}</span>}
      <Side value={before} /> → <Side value={after} />
      {part && <span className="mono">{', …}'}</span>}
    </>
  )
}
