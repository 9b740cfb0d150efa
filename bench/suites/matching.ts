import { orders, withStorelens, withTsPattern, type Order } from '../matching/cases.ts'
import { expectEqual, race, type Suite, type Trial } from '../measure.ts'

/** Each pass matches one order for each of the ten cases, and one for the fallback. */
function trial(route: (order: Order) => number, passes: number): Trial {
  let wrong = 0
  return {
    operations: passes * orders.length,
    run() {
      for (let pass = 0; pass < passes; pass++) {
        for (let index = 0; index < orders.length; index++) if (route(orders[index]!) !== index) wrong++
      }
    },
    check: () => expectEqual('orders that went to the wrong case', wrong, 0),
  }
}

const suite: Suite = async () => [
  await race(
    'Match a nested object against ten cases',
    // Runs of about equal length, so that a busy machine interrupts both alike. The time is given for one match.
    { Storelens: () => trial(withStorelens, 100_000), 'ts-pattern': () => trial(withTsPattern, 10_000) },
    { rounds: 21, limits: { 'ts-pattern': 1 / 10 } },
  ),
]
export default suite
