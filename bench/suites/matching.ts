import { NESTED, shapes } from '../matching/shapes.ts'
import { expectEqual, race, type Result, type Suite, type Trial } from '../measure.ts'

/** Each pass matches one input for each case, and one for the fallback. */
function trial(inputs: readonly unknown[], route: (input: never) => number, matches: number): Trial {
  const passes = Math.ceil(matches / inputs.length)
  let wrong = 0
  return {
    operations: passes * inputs.length,
    run() {
      for (let pass = 0; pass < passes; pass++) {
        for (let index = 0; index < inputs.length; index++)
          if (route(inputs[index] as never) !== index) wrong++
      }
    },
    check: () => expectEqual('inputs that went to the wrong case', wrong, 0),
  }
}

/** All shapes share a page, as an app's matchers do. */
const suite: Suite = async () => {
  const results: Result[] = []
  for (const [name, { inputs, storelens, tsPattern }] of Object.entries(shapes)) {
    results.push(
      await race(
        `Match ${name}`,
        // Runs of about equal length, so that a busy machine interrupts both alike. The time is given for one match.
        {
          Storelens: () => trial(inputs, storelens, 500_000),
          'ts-pattern': () => trial(inputs, tsPattern, 100_000),
        },
        { rounds: 15, limits: name === NESTED ? { 'ts-pattern': 1 / 10 } : {} },
      ),
    )
  }
  return results
}
export default suite
