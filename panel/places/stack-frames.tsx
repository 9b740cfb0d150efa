import { useState, type ReactNode } from 'react'
import type { StackFrame } from '../../bridge/protocol/stacks.ts'
import { Link } from '../widgets/controls.tsx'
import { formatCount } from '../widgets/format.ts'
import { spellPlace } from './excerpt-dialog.tsx'
import { PlaceLink } from './place-link.tsx'

export const stackText = (frames: readonly StackFrame[]): string =>
  frames.map(({ name, place }) => `    at ${name || '<anonymous>'} (${spellPlace(place)})`).join('\n')

/** A stack as links. The frames of libraries are left out until they are asked for. */
export function StackFrames({ frames }: { frames: readonly StackFrame[] }): ReactNode {
  const [showsAll, setShowsAll] = useState(false)
  const own = frames.filter(({ library }) => !library)
  const shown = showsAll || !own.length ? frames : own
  return (
    <ol className="stack-frames">
      {shown.map(({ name, place, library }, index) => (
        <li key={index}>
          <span className={library ? 'clip mono soft' : 'clip mono'}>{name || '(anonymous)'}</span>
          {library && <span className="soft">{library}</span>}
          <PlaceLink place={place} />
        </li>
      ))}
      {shown.length < frames.length && (
        <li>
          <Link onClick={() => setShowsAll(true)}>
            Show {formatCount(frames.length - shown.length, 'frame')} of libraries
          </Link>
        </li>
      )}
    </ol>
  )
}
