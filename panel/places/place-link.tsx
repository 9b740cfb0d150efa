import type { ReactNode } from 'react'
import { baseName } from '../../bridge/protocol/script-links.ts'
import type { Place } from '../../bridge/analysis/places/types.ts'
import { rowsOf } from '../../bridge/protocol/tables.ts'
import { useModel, useSource } from '../model/hooks.ts'
import { useHost } from '../model/host.ts'
import { Link } from '../widgets/controls.tsx'
import { showExcerpt, spellPlace } from './excerpt-dialog.tsx'

const isSame = (a: Place | null, b: Place): boolean =>
  a?.file === b.file && a.line === b.line && a.column === b.column

/** `List.tsx:17`. A click opens it in Sources, or where that cannot be done, shows its file. */
export function PlaceLink({
  place,
  children,
}: {
  place: Place | null | undefined
  children?: ReactNode
}): ReactNode {
  const [model, { openSource }] = [useModel(), useHost()]
  const key = useSource((source) => source?.key)
  if (!place) return null

  async function open(place: Place): Promise<void> {
    const source = model.getState().sources.find((other) => other.key === key)
    if (!source) return
    const row = rowsOf(source.tables, 'places').find((other) => isSame(other.place, place))
    if (source.kind === 'live' && (await openSource?.(place, row?.script))) return
    await showExcerpt(model, source, place, row)
  }

  return (
    <Link mono title={spellPlace(place)} onClick={() => void open(place)}>
      {children ?? `${baseName(place.file)}:${place.line}`}
    </Link>
  )
}
