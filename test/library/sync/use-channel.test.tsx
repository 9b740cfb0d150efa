// @vitest-environment jsdom
import { act, cleanup, render, waitFor } from '@testing-library/react'
import { StrictMode, useEffect } from 'react'
import { useChannel } from 'storelens/react'
import { createChannel } from 'storelens/sync'
import { afterEach, expect, onTestFinished, test } from 'vitest'

afterEach(cleanup)

function Inbox({ name }) {
  const { received, sent } = useChannel(name, { source: 'page' })
  return <p>{[...received, ...sent].map((message) => message.payload).join(' ')}</p>
}

function otherTab(name) {
  const channel = createChannel(name, { batchMs: 0 })
  onTestFinished(channel.close)
  return channel
}

test('components that name one channel share it, and the last to unmount closes it', async () => {
  const other = otherTab('shared')
  const page = (count) => (
    <StrictMode>
      {Array.from({ length: count }, (_, key) => (
        <Inbox key={key} name="shared" />
      ))}
    </StrictMode>
  )
  const { container, rerender } = render(page(1))
  other.post('say', 'hello')
  await waitFor(() => expect(container.textContent).toBe('hello'))
  rerender(page(2))
  expect(container.textContent).toBe('hellohello')
  await act(async () => rerender(page(1)))
  expect(await other.ping()).toEqual(['page'])
  await act(async () => rerender(page(0)))
  expect(await other.ping(50)).toEqual([])
})

test("a message posted in a child's first effect is sent, and the parent sees it in sent", async () => {
  const other = otherTab('early')
  function Greeter({ post }) {
    useEffect(() => post('say', 'first'), [post])
    return null
  }
  function Parent() {
    const { post, sent } = useChannel('early')
    return (
      <p>
        {sent.length}
        <Greeter post={post} />
      </p>
    )
  }
  const { container } = render(<Parent />)
  await waitFor(() => expect(other.latest()?.payload).toBe('first'))
  expect([container.textContent, other.getState().received.length]).toEqual(['1', 1])
})

test('a new name moves the component to that channel', async () => {
  const [left, right] = [otherTab('left'), otherTab('right')]
  const { container, rerender } = render(<Inbox name="left" />)
  left.post('say', 'old')
  await waitFor(() => expect(container.textContent).toBe('old'))
  rerender(<Inbox name="right" />)
  expect(container.textContent).toBe('')
  right.post('say', 'new')
  await waitFor(() => expect(container.textContent).toBe('new'))
})
