import { useEffect, useState, type ReactNode } from 'react'
import type { Excerpt, Place } from '../../../bridge/analysis/places/types.ts'
import { useModel, useSource } from '../../model/hooks.ts'
import { placesOf } from '../../places/panel-places.ts'
import { SourceLines } from '../../places/source-lines.tsx'
import type { ListedFinding } from './listed-findings.ts'
import { Line, Sentence } from './parts.tsx'

/** The file of a place. It is read again when the maps bring news, since a hot update changes it. */
function useExcerpt(place: Place | null): Excerpt | undefined {
  const model = useModel()
  const key = useSource((source) => source?.key)
  const places = useSource((source) => source?.tables.places)
  const [read, setRead] = useState<{ file: string; excerpt: Excerpt | undefined }>()
  const { file, line, column } = place ?? {}
  useEffect(() => {
    const source = model.getState().sources.find((other) => other.key === key)
    if (!source || file === undefined) return
    let isWanted = true
    placesOf(model, source)
      ?.excerpt({ file, line: line!, column: column! })
      .then((excerpt) => isWanted && setRead({ file, excerpt }))
      // The finding reads well without its source, and its link says why there is none.
      .catch(() => {})
    return () => void (isWanted = false)
  }, [model, key, places, file, line, column])
  return read?.file === file ? read?.excerpt : undefined
}

/** The source around a finding's line, what was seen, and the cure. */
export function OpenedFinding({ listed }: { listed: ListedFinding }): ReactNode {
  const { finding, renders, seen, remedy, cycle } = listed
  // The line of one that is only in the baseline is that of older code.
  const excerpt = useExcerpt(renders.length ? finding.at : null)
  const needs = finding.needs?.filter((place) => place !== null) ?? []
  return (
    <div className="renders-opened">
      {excerpt && finding.at && <SourceLines excerpt={excerpt} line={finding.at.line} />}
      {cycle && (
        <ol className="renders-cycle" aria-label="The loop, which leads back to its first step">
          {cycle.map((step, index) => (
            <li key={index}>
              <Sentence text={step} />
            </li>
          ))}
        </ol>
      )}
      <p>
        <span className="strong">{renders.length ? 'Seen' : 'In the baseline'}: </span>
        <Sentence text={seen} />
      </p>
      {remedy && (
        <p>
          <span
            className="strong"
            title={
              finding.certain ? undefined : 'It is not certain that the page stays the same, so check that'
            }
          >
            {finding.certain ? 'Cure' : 'Likely cure'}:{' '}
          </span>
          <Sentence text={remedy} />
        </p>
      )}
      {needs.length > 0 && (
        <p className="inline">
          <span className="strong">Change too:</span>
          {needs.map((place, index) => (
            <Line key={index} place={place} />
          ))}
        </p>
      )}
    </div>
  )
}
