import type { ReactNode } from 'react'
import type { Place } from '../../../bridge/report/types.ts'
import { placeText } from './wording.ts'

export function PlaceLink({ place }: { place: Place | null | undefined }): ReactNode {
  return (
    place && (
      <span className="mono soft" title={placeText(place)}>
        {placeText(place).split('/').at(-1)}
      </span>
    )
  )
}
