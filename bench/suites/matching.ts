import { orders, withStorelens, withTsPattern, type Order } from '../matching/cases.ts'
import { expectEqual, race, type Suite, type Trial } from '../measure.ts'

const PASSES = 10_000

/** Each pass matches one order for each of the ten cases, and one for the fallback. */
function trial(route: (order: Order) => number): Trial {
  let wrong = 0
  return {
    operations: PASSES * orders.length,
    run() {
      for (let pass = 0; pass < PASSES; pass++) {
        for (let index = 0; index < orders.length; index++) if (route(orders[index]!) !== index) wrong++
      }
    },
    check: () => expectEqual('orders that went to the wrong case', wrong, 0),
  }
}

const suite: Suite = async () => [
  await race(
    'Match a nested object against ten cases',
    { Storelens: () => trial(withStorelens), 'ts-pattern': () => trial(withTsPattern) },
    { limits: { 'ts-pattern': 1 / 10 } },
  ),
]
export default suite
