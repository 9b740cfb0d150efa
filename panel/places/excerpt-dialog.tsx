import { useEffect, useRef, type KeyboardEvent, type ReactNode } from 'react'
import type { Excerpt, Place, ResolvedPlace } from '../../bridge/analysis/places/types.ts'
import { useCopy, useViewState } from '../model/hooks.ts'
import type { Model } from '../model/model.ts'
import type { Source } from '../model/source.ts'
import { Button } from '../widgets/controls.tsx'
import { placesOf } from './panel-places.ts'

interface Shown {
  place: Place
  excerpt: Excerpt | undefined
  note: string | undefined
}

const SHOWN = 'places.shown'

/** As an editor or a terminal takes it. */
export const spellPlace = ({ file, line, column }: Place): string => `${file}:${line}:${column}`

export async function showExcerpt(
  model: Model,
  source: Source,
  place: Place,
  row?: ResolvedPlace,
): Promise<void> {
  const inScript = row && !row.mapped ? row.script : undefined
  const excerpt = await placesOf(model, source)
    ?.excerpt(inScript ?? place)
    .catch(() => undefined)
  const missing =
    source.kind === 'live'
      ? 'The source map does not hold this file’s text.'
      : 'A recording holds no source code.'
  model.update((state) => {
    state.viewState[SHOWN] = {
      place,
      excerpt,
      note: row?.note ?? (excerpt ? undefined : missing),
    } satisfies Shown
  })
}

function Dialog({
  shown: { place, excerpt, note },
  onClose,
}: {
  shown: Shown
  onClose: () => void
}): ReactNode {
  const copy = useCopy()
  const box = useRef<HTMLDivElement>(null!)
  useEffect(() => {
    const opener = (box.current.getRootNode() as Document).activeElement as HTMLElement | null
    box.current.focus()
    return () => opener?.focus()
  }, [])

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key !== 'Escape') return
    event.preventDefault()
    event.stopPropagation()
    onClose()
  }

  return (
    <div
      ref={box}
      className="excerpt"
      role="dialog"
      aria-label={`Source of ${spellPlace(place)}`}
      tabIndex={-1}
      onKeyDown={onKeyDown}
    >
      <div className="section-head">
        <h2 className="clip mono">{spellPlace(place)}</h2>
        <Button label="Copy the place" onClick={() => copy(spellPlace(place), 'the place')} />
        <Button icon="close" label="Close the source" onClick={onClose} />
      </div>
      {excerpt && (
        <pre tabIndex={0}>
          {excerpt.lines.map((text, index) => {
            const line = excerpt.firstLine + index
            return (
              <div key={line} data-line={line} aria-current={line === place.line ? 'location' : undefined}>
                {text}
              </div>
            )
          })}
        </pre>
      )}
      {note && <p className="soft">{note}</p>}
    </div>
  )
}

/** The lines around the place that was last clicked. */
export function ExcerptDialog(): ReactNode {
  const [shown, setShown] = useViewState<Shown | null>(SHOWN, null)
  return shown && <Dialog key={spellPlace(shown.place)} shown={shown} onClose={() => setShown(null)} />
}
