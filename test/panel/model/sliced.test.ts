import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { SlicedWork } from '../../../panel/model/sliced.ts'

beforeEach(() => void vi.useFakeTimers())
afterEach(() => void vi.useRealTimers())

/** Work whose input is its number of steps, each of which takes a millisecond. */
function startWork() {
  let now = 0
  vi.spyOn(performance, 'now').mockImplementation(() => now)
  const results: unknown[] = []
  const work = new SlicedWork(function* (steps: number) {
    if (steps < 0) throw new Error('negative')
    for (let step = 0; step < steps; step++) yield void now++
    return steps
  })
  const listen = () => work.subscribe(() => results.push(work.read()))
  return { work, results, listen, stop: listen(), worked: () => now }
}

test('short work is done at once, and long work gives way after a few milliseconds', () => {
  const { work, results, worked } = startWork()
  work.ask(3)
  work.ask(1000)
  expect(results).toEqual([{ result: 3 }])
  expect(worked()).toBeLessThan(20)
  vi.runAllTimers()
  expect(results).toEqual([{ result: 3 }, { result: 1000 }])
})

test('work that is under way is finished, and of the inputs that came meanwhile only the last is worked on', () => {
  const { work, results } = startWork()
  for (const steps of [100, 200, 300]) work.ask(steps)
  vi.runAllTimers()
  expect(results).toEqual([{ result: 100 }, { result: 300 }])
})

test('work stands still while nobody listens', () => {
  const { work, results, stop, listen, worked } = startWork()
  work.ask(1000)
  stop()
  vi.runAllTimers()
  expect(worked()).toBeLessThan(20)
  listen()
  vi.runAllTimers()
  expect(results).toEqual([{ result: 1000 }])
})

test('an error is the outcome, and the next input is worked on all the same', () => {
  const { work, results } = startWork()
  work.ask(-1)
  work.ask(1)
  expect(results).toEqual([{ error: new Error('negative') }, { result: 1 }])
})
