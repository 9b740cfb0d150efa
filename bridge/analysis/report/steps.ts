/** Work that yields now and then, so that the panel can answer a click in between. */
export type Steps<Result> = Generator<void, Result, void>

/** Items between two yields. */
const STEP_ITEMS = 500

export function* eachInSteps<Item>(items: Iterable<Item>, visit: (item: Item) => void): Steps<void> {
  let visited = 0
  for (const item of items) {
    visit(item)
    if (++visited % STEP_ITEMS === 0) yield
  }
}

/** Does all the work at once. */
export function finish<Result>(steps: Steps<Result>): Result {
  let step = steps.next()
  while (!step.done) step = steps.next()
  return step.value
}
