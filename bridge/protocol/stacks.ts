import { array, boolean, count, nullable, object, string, type Infer } from './shape.ts'

const frame = object({
  /** The function's name in its source, or with no map as the engine gave it. It may be empty. */
  name: string,
  place: object({ file: string, line: count, column: count }),
  /** The npm package, if the code is not the app's own. */
  library: nullable(string),
  /** If not, `place` is in the script itself. */
  mapped: boolean,
})

export const stacksTables = {
  /** Where a failed action threw, innermost first, under the id of its timeline entry. It is made outside the page. */
  errorStacks: object({ id: count, frames: array(frame) }),
}

export type StackFrame = Infer<typeof frame>
