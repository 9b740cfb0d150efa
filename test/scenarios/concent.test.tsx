// @vitest-environment jsdom
import { fireEvent, render, screen } from '@testing-library/react'
import { useState } from 'react'
import { createStore, effect, getStore, trackActions } from 'storelens'
import { createEmitter } from 'storelens/events'
import { useEvent, useInput, useSetup, useStore } from 'storelens/react'
import { record } from 'storelens/testing'
import { expect, test } from 'vitest'

test('a ticket shop books seats across two modules, with no provider', async () => {
  const events = createEmitter<{ booked: number }>('shop')
  const wallet = createStore('wallet', {
    state: { credit: 0 },
    actions: {
      charge(amount: number) {
        this.credit -= amount
      },
    },
    async init() {
      this.credit = await Promise.resolve(100)
    },
  })
  const booking = createStore('booking', {
    state: { seats: 1 },
    computed: {
      price(): number {
        return this.seats * 12
      },
    },
    actions: {
      async book() {
        const { seats, price } = this
        await Promise.resolve()
        getStore<typeof wallet>('wallet')!.dispatch('charge', price)
        this.startOver()
        events.emit('booked', seats)
      },
      startOver() {
        this.seats = 1
      },
    },
  })
  const status = trackActions(booking)
  const credits: number[] = []
  wallet.watch('credit', (credit) => credits.push(credit))

  let setups = 0
  function Booking(props: { show: string }) {
    useSetup((live) => {
      setups++
      effect(() => void (document.title = `${booking.state.seats} for ${live.show}`))
    }, props)
    const [receipt, setReceipt] = useState('')
    useEvent(events, 'booked', (seats) => setReceipt(`Booked ${seats}`))
    const pending = useStore(status, (actions) => actions.book.pending)
    const price = useStore(booking, 'price')
    return (
      <>
        <input type="number" {...useInput(booking, 'seats')} />
        <button onClick={booking.actions.book}>{pending ? 'Booking…' : `Pay ${price}`}</button>
        <p>{receipt}</p>
      </>
    )
  }
  await wallet.ready
  const timeline = record()
  const { rerender } = render(<Booking show="the matinee" />)

  fireEvent.change(screen.getByRole('spinbutton'), { target: { value: '3' } })
  expect(document.title).toBe('3 for the matinee')
  rerender(<Booking show="the late show" />)
  expect(document.title).toBe('3 for the late show')

  fireEvent.click(screen.getByText('Pay 36'))
  expect(screen.getByRole('button').textContent).toBe('Booking…')
  await screen.findByText('Booked 3')
  await screen.findByText('Pay 12')
  expect(credits).toEqual([100, 64])
  expect(setups).toBe(1)
  expect(timeline.changes.map(({ store, paths }) => `${store}.${paths}`).sort()).toEqual([
    'booking.seats',
    'booking.seats',
    'wallet.credit',
  ])
  timeline.stop()
})
