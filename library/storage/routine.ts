/** Work that yields what a storage returns, and gets back its value. */
export type Routine<Result = void> = Generator<unknown, Result, unknown>

export const isThenable = (value: unknown): value is PromiseLike<unknown> =>
  typeof (value as PromiseLike<unknown> | undefined)?.then === 'function'

/** Runs a routine as an async function would, but stays synchronous for as long as the storage does. */
export function runRoutine<Result>(
  routine: Routine<Result>,
  step = routine.next(),
): Result | Promise<Result> {
  while (!step.done) {
    if (isThenable(step.value)) {
      return Promise.resolve(step.value).then(
        (value) => runRoutine(routine, routine.next(value)),
        (error) => runRoutine(routine, routine.throw(error)),
      )
    }
    step = routine.next(step.value)
  }
  return step.value
}

/** Runs routines one after another, so that slow storage calls cannot overtake each other. */
export function createQueue() {
  let tail: Promise<void> | undefined
  return {
    busy: (): boolean => !!tail,
    add<Result>(routine: Routine<Result>): Result | Promise<Result> {
      const result = tail ? tail.then(() => runRoutine(routine)) : runRoutine(routine)
      if (result instanceof Promise) {
        const leave = (): void => {
          if (tail === turn) tail = undefined
        }
        const turn: Promise<void> = (tail = result.then(leave, leave))
      }
      return result as Result | Promise<Result>
    },
  }
}
