// @vitest-environment jsdom
import { fireEvent, render, screen, waitFor } from '@testing-library/react'
import { createStore } from 'storelens'
import { useChannel } from 'storelens/react'
import { createChannel, sync } from 'storelens/sync'
import { expect, onTestFinished, test, vi } from 'vitest'

type Messages = { order: string; ready: string; alarm: string }

test('the till and the kitchen of a café talk between tabs', async () => {
  const namespace = 'harbour branch'
  const kitchen = createChannel<Messages>('orders', {
    source: 'kitchen',
    namespace,
    types: ['order'],
    dedupeMs: 5000,
  })
  const sign = createChannel<Messages>('orders', { source: 'sign', namespace, keepLatest: true })
  const otherBranch = createChannel<Messages>('orders', { namespace: 'station branch' })
  onTestFinished(() => [kitchen, sign, otherBranch].forEach((channel) => channel.close()))
  const payloads = (channel: typeof kitchen) => channel.getState().received.map((message) => message.payload)

  function Till() {
    const channel = useChannel<Messages>('orders', {
      source: 'till',
      namespace,
      unbatched: ['alarm'],
      limit: 50,
    })
    return (
      <>
        <button onClick={() => channel.post('order', 'tea')}>Tea</button>
        <button onClick={() => channel.post('order', 'scone')}>Scone</button>
        <button onClick={() => channel.post('alarm', 'no change left')}>Alarm</button>
        <button onClick={() => channel.clearSent({ types: ['order'], sync: true })}>Cancel all</button>
        <output>{channel.received.map((message) => message.payload).join()}</output>
      </>
    )
  }
  const { unmount } = render(<Till />)
  for (const button of ['Tea', 'Tea', 'Scone']) fireEvent.click(screen.getByText(button))
  await vi.waitFor(() => expect(payloads(kitchen)).toEqual(['tea', 'scone']))
  expect(kitchen.latest({ source: 'till' })).toMatchObject({ type: 'order', payload: 'scone' })

  fireEvent.click(screen.getByText('Alarm'))
  await vi.waitFor(() => expect(payloads(sign)).toEqual(['no change left']))
  expect((await kitchen.ping()).toSorted()).toEqual(['sign', 'till'])
  expect(payloads(kitchen)).toEqual(['tea', 'scone'])
  expect(payloads(otherBranch)).toEqual([])
  sign.clearReceived({ types: ['alarm'] })
  expect(payloads(sign)).toEqual([])

  kitchen.post('ready', 'tea is ready', { ttl: 1500 })
  await screen.findByText('tea is ready')
  await waitFor(() => expect(screen.getByRole('status').textContent).toBe(''), { timeout: 5000 })

  fireEvent.click(screen.getByText('Cancel all'))
  await vi.waitFor(() => expect(payloads(kitchen)).toEqual([]))
  unmount()
})

test('what is sold out stays equal in both tabs', async () => {
  const [till, kitchen] = [1, 2].map(() => createStore('menu', { state: { soldOut: [] as string[] } }))
  onTestFinished(() => [till!, kitchen!].forEach((menu) => menu.dispose()))
  await Promise.all([sync(till!).ready, sync(kitchen!).ready])
  kitchen!.update((menu) => void menu.soldOut.push('scone'))
  await vi.waitFor(() => expect(till!.getState().soldOut).toEqual(['scone']))
})
