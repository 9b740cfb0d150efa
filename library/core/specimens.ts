import { Draft } from './draft.ts'
import { Recording } from './recording.ts'
import { View } from './view.ts'

/**
 * One object of each class that lives only while an action or a selector runs. When a full collection finds none, V8
 * drops the compiled code that handles them, and the next large mount or action runs unoptimised. They belong to no
 * store, so they keep none alive.
 */
export const makeSpecimens = (): object[] => [
  new Recording('learn').readerOf({}),
  new View(new Draft(undefined as never, {}), undefined as never),
]
