import { patch } from './core.ts'
import { array, boolean, count, number, object, optional, string } from './shape.ts'
import { value } from './value.ts'

export const undoTables = {
  histories: object({
    id: count,
    store: count,
    paths: array(string),
    /** The steps nearest the present, in the order in which they were made. The first has the index `offset`. */
    steps: array(
      object({
        label: string,
        time: optional(number),
        /** The first of the changed paths. */
        paths: array(string),
        patchCount: count,
        refused: optional(string),
        open: optional(boolean),
      }),
    ),
    offset: count,
    /** How many steps are in the past, and how many there are in all. */
    position: count,
    total: count,
    paused: boolean,
    /** Why the last move stopped. */
    refused: optional(string),
    checkpoints: array(object({ id: count, name: string, time: number, state: value })),
  }),
}

export const undoCommands = {
  /** The first patches of a step. */
  'undo.diff': { input: object({ id: count, step: count }), output: array(patch), writes: false },
  'undo.jump': { input: object({ id: count, position: count }), writes: true },
  'undo.clear': { input: object({ id: count }), writes: true },
  'undo.restore': { input: object({ id: count, checkpoint: count }), writes: true },
}
