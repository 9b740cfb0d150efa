import { createScope, createStore, effect } from 'storelens'
import { createEmitter } from 'storelens/events'
import { expect, test, vi } from 'vitest'

function setUp() {
  const bus = createEmitter<{ ping: number; pong: number }>('bus')
  const heard: string[] = []
  const listen = (name: string, id?: string | number) =>
    bus.on('ping', (n) => heard.push(`${name}${n}`), { id })
  return { bus, heard, listen }
}

test('listeners of a type run in order until they are stopped', () => {
  const { bus, heard, listen } = setUp()
  const stop = listen('a')
  listen('b')
  bus.emit('ping', 1)
  bus.emit('pong', 2)
  stop()
  bus.emit('ping', 3)
  expect(heard).toEqual(['a1', 'b1', 'b3'])
})

test('an event with `to` reaches only the listeners with that id', () => {
  const { bus, heard, listen } = setUp()
  listen('anonymous')
  listen('zero', 0)
  listen('left', 'left')
  bus.emit('ping', 1, { to: 0 })
  bus.emit('ping', 2, { to: 'nobody' })
  bus.emit('ping', 3)
  expect(heard).toEqual(['zero1', 'anonymous3', 'zero3', 'left3'])
})

test('one function added twice is two listeners, and stopping twice stops only one', () => {
  const { bus } = setUp()
  const listener = vi.fn()
  const stop = bus.on('ping', listener)
  bus.on('ping', listener)
  stop()
  stop()
  bus.emit('ping', 1)
  expect(listener).toHaveBeenCalledOnce()
})

test('during an event, a stopped listener is not called and a new one waits for the next', () => {
  const { bus, heard, listen } = setUp()
  const stopFirst = bus.on('ping', () => {
    stopFirst()
    stopSecond()
    listen('new')
  })
  const stopSecond = listen('second')
  bus.emit('ping', 1)
  bus.emit('ping', 2)
  expect(heard).toEqual(['new2'])
})

test('a listener that throws is reported and does not stop the others', () => {
  const logged = vi.spyOn(console, 'error').mockImplementation(() => {})
  const { bus, heard, listen } = setUp()
  const error = new Error('broken')
  bus.on('ping', () => {
    throw error
  })
  listen('a')
  bus.emit('ping', 1)
  expect([heard, logged.mock.calls]).toEqual([['a1'], [[error]]])
  logged.mockRestore()
})

test('a listener ends with its scope', () => {
  const { bus, heard, listen } = setUp()
  const scope = createScope(() => listen('a'))
  bus.emit('ping', 1)
  scope.dispose()
  bus.emit('ping', 2)
  expect(heard).toEqual(['a1'])
})

test('an effect that emits does not depend on what the listeners read', () => {
  const { bus, heard } = setUp()
  const counter = createStore('counter', { state: { count: 0 } })
  bus.on('ping', () => heard.push(`count ${counter.state.count}`))
  effect(() => bus.emit('ping', 1))
  counter.set('count', 1)
  expect(heard).toEqual(['count 0'])
})

test('a listener that is no function is refused', () => {
  expect(() => setUp().bus.on('ping', undefined as any)).toThrow(
    'the listener to "ping" of bus is not a function',
  )
})
