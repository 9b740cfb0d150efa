// @vitest-environment jsdom
import { render } from '@testing-library/react'
import { record } from 'storelens/testing'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { recordForTest } from '../renders/recorded.ts'

const native = EventTarget.prototype.addEventListener
afterEach(() => {
  EventTarget.prototype.addEventListener = native
  delete Node.prototype.addEventListener
})

/** As a tracker does: takes the method from one place, and puts a wrapper of it in another. */
function wrap(from, onto) {
  const original = from.addEventListener
  const calls = []
  onto.addEventListener = function (...args) {
    if (args[0] === 'ping') calls.push(this)
    return original.apply(this, args)
  }
  return calls
}

function ping(target) {
  const listener = vi.fn()
  target.addEventListener('ping', listener, { once: true })
  target.dispatchEvent(new Event('ping'))
  return listener.mock.calls.length
}

const places = { EventTarget: EventTarget.prototype, Node: Node.prototype }

describe.each(['before', 'after'])('a script that wraps addEventListener %s us', (order) => {
  test.each([
    ['EventTarget', 'EventTarget'],
    ['Node', 'Node'],
    ['Node', 'EventTarget'],
    ['EventTarget', 'Node'],
  ])('taking it from %s and putting it on %s, hears each call once', (from, onto) => {
    const early = order === 'before' && wrap(places[from], places[onto])
    const recording = record()
    const calls = early || wrap(places[from], places[onto])
    const other = new EventTarget()
    const once = onto === 'Node' ? [document.body] : [document.body, other]
    expect([ping(document.body), ping(other), calls.splice(0)]).toEqual([1, 1, once])
    recording.stop()
    expect([ping(document.body), ping(other), calls]).toEqual([1, 1, once])
  })

  test.each(['EventTarget', 'Node'])('on %s does not hide a new root', (onto) => {
    if (order === 'before') wrap(places[onto], places[onto])
    const recording = recordForTest()
    if (order === 'after') wrap(places[onto], places[onto])
    const App = () => 'app'
    render(<App />)
    expect(recording.renders.map(({ component }) => component)).toEqual(['App'])
  })
})

test('a shadow that another script puts back after we have stopped goes at its next call', () => {
  const recording = record()
  const ours = Node.prototype.addEventListener
  wrap(Node.prototype, Node.prototype)
  recording.stop()
  Node.prototype.addEventListener = ours
  expect([ping(document.body), Object.hasOwn(Node.prototype, 'addEventListener')]).toEqual([1, false])
})
