import type { Shape } from './shape.ts'

/** Something that a panel can ask of the agent. */
export interface Command<Input = unknown, Output = unknown> {
  input: Shape<Input>
  /** Left out for a command that only succeeds or fails. */
  output?: Shape<Output>
  /** Whether it changes the app or its storage. The agent refuses these under `readOnly`. */
  writes: boolean
}
