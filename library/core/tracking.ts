import type { Source } from './dependency.ts'
import type { Recording } from './recording.ts'

/** The recording that learns what the running function reads. */
export let recording: Recording | undefined

export function track<Result>(into: Recording | undefined, fn: () => Result): Result {
  const outer = recording
  recording = into
  try {
    return fn()
  } finally {
    recording = outer
  }
}

/** Whether a computed value or a selector is running. Neither may write. */
export const onlyReading = (): boolean => !!recording && recording.mode !== 'write'

export const untracked = <Result>(fn: () => Result): Result => track(undefined, fn)

/** A source's value. The running computed value, selector or effect comes to depend on it. */
export const readSource = (source: Source): unknown =>
  recording ? recording.enter(source) : source.current()
