import { addCleanup, inScope, runLogged, untracked } from '../core/internal.ts'
import type { Emitted } from '../probe/events.ts'
import { report } from '../probe/probe.ts'
import { snapshot } from '../probe/snapshot.ts'

/** The options of `emit`. */
export interface EmitOptions {
  /** Reaches only the listeners with this `id`. */
  to?: string | number
}

/** The options of `on` and `useEvent`. */
export interface ListenOptions {
  /** The name by which an event can be sent to this listener alone. It still hears the events for all. */
  id?: string | number
}

/** What `createEmitter` returns. `Events` maps each type of event to its payload. */
export interface Emitter<Events extends object = Record<string, unknown>> {
  readonly name: string
  /** Calls the listeners of a type, in the order in which they were added. */
  emit<Type extends keyof Events & string>(
    type: Type,
    ...rest: undefined extends Events[Type]
      ? [payload?: Events[Type], options?: EmitOptions]
      : [payload: Events[Type], options?: EmitOptions]
  ): void
  /** Listens to a type of event. Returns the function that stops it. */
  on<Type extends keyof Events & string>(
    type: Type,
    listener: (payload: Events[Type]) => void,
    options?: ListenOptions,
  ): () => void
}

interface Entry extends ListenOptions {
  listener(payload: unknown): void
}

/**
 * Makes a typed emitter, for things that happen and leave no state behind.
 *
 * @example
 * const editor = createEmitter<{ saved: { file: string } }>('editor')
 * editor.on('saved', ({ file }) => toast(`Saved ${file}`))
 * editor.emit('saved', { file: 'notes.md' })
 */
export function createEmitter<Events extends object = Record<string, unknown>>(
  name: string,
): Emitter<Events> {
  const byType = new Map<string, Set<Entry>>()

  function emit(type: string, payload?: unknown, { to }: EmitOptions = {}): void {
    report?.({ type: 'emit', emitter: name, event: type, payload: snapshot(payload), to } satisfies Emitted)
    const entries = byType.get(type)
    if (!entries) return
    const deliver = (): void => {
      for (const entry of [...entries]) {
        if (entries.has(entry) && (to === undefined || to === entry.id))
          runLogged(() => entry.listener(payload))
      }
    }
    // What a listener reads or starts does not belong to the effect or the scope that happens to emit.
    untracked(() => inScope(undefined, deliver))
  }

  function on(type: string, listener: Entry['listener'], { id }: ListenOptions = {}): () => void {
    if (typeof listener !== 'function') {
      throw new TypeError(`storelens: the listener to "${type}" of ${name} is not a function.`)
    }
    const entry = { listener, id }
    const entries = byType.get(type) ?? new Set()
    byType.set(type, entries.add(entry))
    return addCleanup(() => {
      entries.delete(entry)
      if (!entries.size) byType.delete(type)
    })
  }

  return { name, emit, on } as Emitter<Events>
}
