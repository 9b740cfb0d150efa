// @vitest-environment jsdom
import { render } from '@testing-library/react'
import { StrictMode, useEffect } from 'react'
import { createEmitter } from 'storelens/events'
import { useEvent } from 'storelens/react'
import { expect, test } from 'vitest'

test('a component hears each event once, with its latest props and id, until it unmounts', () => {
  const bus = createEmitter<{ ping: number }>('bus')
  const heard: string[] = []
  function Pane({ id, name }: { id: string; name: string }) {
    useEvent(bus, 'ping', (n) => heard.push(`${name} ${n}`), { id })
    return null
  }
  const { rerender, unmount } = render(<Pane id="left" name="first" />, { wrapper: StrictMode })
  bus.emit('ping', 1)
  rerender(<Pane id="left" name="second" />)
  bus.emit('ping', 2, { to: 'left' })
  rerender(<Pane id="right" name="second" />)
  bus.emit('ping', 3, { to: 'left' })
  bus.emit('ping', 4, { to: 'right' })
  unmount()
  bus.emit('ping', 5)
  expect(heard).toEqual(['first 1', 'second 2', 'second 4'])
})

test('a parent hears what its child emits in an effect as they mount', () => {
  const bus = createEmitter<{ ready: string }>('bus')
  const heard: string[] = []
  function Child() {
    useEffect(() => bus.emit('ready', 'child'), [])
    return null
  }
  function Parent() {
    useEvent(bus, 'ready', (who) => heard.push(who))
    return <Child />
  }
  render(<Parent />)
  expect(heard).toEqual(['child'])
})
