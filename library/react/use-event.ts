import { useInsertionEffect, useRef } from 'react'
import { inScope } from '../core/internal.ts'
import type { Emitter, ListenOptions } from '../events/index.ts'
import { useCommitEffect } from './use-commit-effect.ts'

/**
 * Listens to an emitter while the component is mounted. The listener of the latest render is the one that is called.
 *
 * @example
 * useEvent(editor, 'saved', ({ file }) => setStatus(`Saved ${file}`))
 */
export function useEvent<Events extends object, Type extends keyof Events & string>(
  emitter: Emitter<Events>,
  type: Type,
  listener: (payload: Events[Type]) => void,
  { id }: ListenOptions = {},
): void {
  const latest = useRef(listener)
  useInsertionEffect(() => void (latest.current = listener))
  // A child's `useEffect` runs before its parent's, so only a layout effect hears what a child emits as it mounts.
  useCommitEffect(
    () => inScope(undefined, () => emitter.on(type, (payload) => latest.current(payload), { id })),
    [emitter, type, id],
  )
}
