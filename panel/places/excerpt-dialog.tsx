import { useEffect, useRef, type KeyboardEvent, type ReactNode } from 'react'
import type { Place, ResolvedPlace } from '../../bridge/analysis/places/types.ts'
import { useCopy, useModel, usePanel } from '../model/hooks.ts'
import type { Model, PanelState } from '../model/model.ts'
import type { Source } from '../model/source.ts'
import { Button } from '../widgets/controls.tsx'
import { placesOf } from './panel-places.ts'
import { SourceLines } from './source-lines.tsx'

type Shown = NonNullable<PanelState['excerpt']>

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
  model.setState({ excerpt: { place, lines: excerpt, note: row?.note ?? (excerpt ? undefined : missing) } })
}

function Dialog({
  shown: { place, lines, note },
  onClose,
}: {
  shown: Shown
  onClose: () => void
}): ReactNode {
  const copy = useCopy()
  const box = useRef<HTMLDivElement>(null!)
  useEffect(() => {
    const opener = (box.current.getRootNode() as Document).activeElement as HTMLElement | null
    ;(box.current.querySelector<HTMLElement>('.source-lines') ?? box.current).focus()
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
      {lines && <SourceLines excerpt={lines} line={place.line} />}
      {note && <p className="soft">{note}</p>}
    </div>
  )
}

/** The file of the place that was last clicked. */
export function ExcerptDialog(): ReactNode {
  const [model, shown] = [useModel(), usePanel((state) => state.excerpt)]
  const close = (): void => model.setState({ excerpt: undefined })
  return shown && <Dialog key={spellPlace(shown.place)} shown={shown} onClose={close} />
}
