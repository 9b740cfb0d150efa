import { useMemo, useState, type ReactNode } from 'react'
import type { PatchRow } from '../../bridge/protocol/core.ts'
import { isBranch, isLongString, type Value } from '../../bridge/protocol/value.ts'
import { Link } from '../widgets/controls.tsx'
import { formatCount, formatNumber } from '../widgets/format.ts'
import { PathLink } from '../widgets/links.tsx'
import { Preview } from './preview.tsx'
import type { Root } from './value-rows.ts'
import { ValueTree } from './value-tree.tsx'

const PATCHES_AT_ONCE = 50

const sizeOf = (value: Value | undefined): number => (value !== undefined && isBranch(value) ? value.size : 0)
const isFlat = (value: Value | undefined): boolean =>
  value === undefined || !((isBranch(value) && value.size > 0) || isLongString(value))

function summaryOf({ op, index = 0, before, after }: PatchRow): string {
  if (op !== 'splice') return after === undefined ? 'deleted' : before === undefined ? 'added' : ''
  const counts = [
    sizeOf(before) && `${formatNumber(sizeOf(before))} removed`,
    sizeOf(after) && `${formatNumber(sizeOf(after))} added`,
  ]
  return `${counts.filter(Boolean).join(', ')} at index ${index}`
}

function rootsOf(patch: PatchRow): Root[] {
  const sides = [
    { name: '−', value: patch.before, className: 'diff-before' },
    { name: '+', value: patch.after, className: 'diff-after' },
  ]
  return sides.flatMap(({ value, ...side }) => {
    if (value === undefined) return []
    const elements = patch.op === 'splice' && isBranch(value) && value.entries.length === value.size
    return elements ? value.entries.map(([, element]) => ({ ...side, value: element })) : { ...side, value }
  })
}

function Patch({ patch, store, kind }: { patch: PatchRow } & Pick<DiffProps, 'store' | 'kind'>): ReactNode {
  const { before, after } = patch
  const roots = useMemo(() => rootsOf(patch), [patch])
  const flat = patch.op !== 'splice' && isFlat(before) && isFlat(after)
  return (
    <div className="patch">
      <div className="inline">
        {kind && <span className="soft">{kind}</span>}
        <PathLink store={store} path={patch.path} />
        {flat && before !== undefined && (
          <del className="diff-before">
            <Preview value={before} />
          </del>
        )}
        <span className="soft">{summaryOf(patch) || (flat && '→')}</span>
        {flat && after !== undefined && (
          <ins className="diff-after">
            <Preview value={after} />
          </ins>
        )}
      </div>
      {!flat && roots.length > 0 && (
        <ValueTree label={`Old and new value of ${patch.path || 'the state'}`} roots={roots} />
      )}
    </div>
  )
}

interface DiffProps {
  patches: readonly PatchRow[]
  /** Makes the paths links. */
  store?: number
  /** A word before each path, such as "prop". */
  kind?: string
  /** How many patches there are, if `patches` are only the first. */
  total?: number
  /** Fetches more of them. */
  onMore?: () => void
}

/** What a change did: each path with its old and new value. Put it in a `flush` section. */
export function Diff({ patches, store, kind, total = patches.length, onMore }: DiffProps): ReactNode {
  const [limit, setLimit] = useState(PATCHES_AT_ONCE)
  const shown = patches.slice(0, limit)
  const rest = total - shown.length
  const showMore = (): void => {
    setLimit(shown.length + PATCHES_AT_ONCE)
    if (shown.length === patches.length) onMore?.()
  }
  return (
    <div>
      {shown.map((patch, index) => (
        <Patch key={index} patch={patch} store={store} kind={kind} />
      ))}
      {rest > 0 && (
        <p className="inline patch-rest soft">
          {formatCount(rest, 'more change')}
          {onMore || shown.length < patches.length ? <Link onClick={showMore}>Show more</Link> : ' left out'}
        </p>
      )}
    </div>
  )
}
