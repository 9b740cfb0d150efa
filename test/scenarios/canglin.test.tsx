// @vitest-environment jsdom
import { fireEvent, render, screen } from '@testing-library/react'
import { Component } from 'react'
import { createStore, family } from 'storelens'
import { connect, useField } from 'storelens/react'
import { expect, test } from 'vitest'

test('packing lists are shared by key, and the first use gives each its default', () => {
  const list = family((trip: string, items: string[] = []) => createStore(trip, { state: { items } }))

  function Packer({ trip, essentials }: { trip: string; essentials: string[] }) {
    const [items, setItems] = useField(list(trip, essentials), 'items')
    return <button onClick={() => setItems((draft) => void draft.push('map'))}>{items.join()}</button>
  }
  class CountView extends Component<{ trip: string; count: number }> {
    render = () => <output>{`${this.props.trip}: ${this.props.count}`}</output>
  }
  const Count = connect(({ trip }: { trip: string }) => ({ count: list(trip).state.items.length }))(CountView)

  render(
    <>
      <Packer trip="hike" essentials={['boots']} />
      <Packer trip="hike" essentials={['not the first use']} />
      <Packer trip="beach" essentials={['towel']} />
      <Count trip="hike" />
    </>,
  )
  fireEvent.click(screen.getAllByText('boots')[0]!)

  expect(screen.getAllByRole('button').map((button) => button.textContent)).toEqual([
    'boots,map',
    'boots,map',
    'towel',
  ])
  expect(screen.getByRole('status').textContent).toBe('hike: 2')
})
