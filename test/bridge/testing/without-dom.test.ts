import { createStore } from 'storelens'
import { record, resetStores } from 'storelens/testing'
import { expect, test } from 'vitest'

test('with no DOM, changes are still recorded and stores reset', () => {
  const counter = createStore('counter', { state: { count: 0 } })
  const recording = record()
  counter.set('count', 1)
  resetStores()
  recording.stop()
  expect(recording.changes.map(({ action }) => action)).toEqual(['set', 'reset'])
  expect(counter.getState()).toEqual({ count: 0 })
})
