import { useMemo, useRef, type ReactNode } from 'react'
import type { ResolvedPlace } from '../../bridge/analysis/places/types.ts'
import { useModel, useTable } from '../model/hooks.ts'
import { Link } from '../widgets/controls.tsx'
import { formatCount } from '../widgets/format.ts'
import { addMapFiles } from './panel-places.ts'
import { useWaitingForMaps } from './reading-maps.ts'

/** Why places are not mapped, the commonest reason first. A package with no map is still known by its name. */
function reasonsOf(places: readonly ResolvedPlace[]): string[] {
  const counts = new Map<string, number>()
  for (const { note, library } of places) if (note && !library) counts.set(note, (counts.get(note) ?? 0) + 1)
  return [...counts].sort((a, b) => b[1] - a[1]).map(([note]) => note)
}

const Reading = ({ children }: { children: ReactNode }): ReactNode => (
  <div className="notice places-note" role="status">
    Reading source maps. {children}
  </div>
)

/** For the views of state. */
export function ReadingMapsNote(): ReactNode {
  const hasContexts = useTable('stores').some(({ library }) => library === 'context')
  const text = hasContexts ? 'Until then, libraries’ contexts are listed too.' : 'Names may still change.'
  return useWaitingForMaps() && <Reading>{text}</Reading>
}

/** One line that says that maps are being read, or why places are not mapped, if any are not. */
export function PlacesNote(): ReactNode {
  const model = useModel()
  const places = useTable('places')
  const reasons = useMemo(() => reasonsOf(places), [places])
  const picker = useRef<HTMLInputElement>(null)
  if (useWaitingForMaps()) return <Reading>Names and lines may still change.</Reading>
  if (!reasons.length) return null
  const more = reasons.length > 1 ? ` ${formatCount(reasons.length - 1, 'other script')} too.` : ''
  const text = `${reasons[0]}${more} Names may be minified, and a line may be a library’s.`
  return (
    <div className="notice places-note">
      <span className="clip" title={[text, ...reasons.slice(1, 10)].join('\n')}>
        {text}
      </span>
      <Link title="Choose .map files, or drop them onto the panel" onClick={() => picker.current!.click()}>
        Add source maps…
      </Link>
      <input
        ref={picker}
        type="file"
        accept=".map,.json"
        multiple
        hidden
        onChange={({ target }) => {
          if (target.files?.length) void addMapFiles(model, [...target.files])
          target.value = ''
        }}
      />
    </div>
  )
}
