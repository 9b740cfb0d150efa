// @vitest-environment jsdom
import { act, render, screen } from '@testing-library/react'
import { renderToString } from 'react-dom/server'
import { batch, createStore } from 'storelens'
import { createStoreContext, useStore } from 'storelens/react'
import { resetStores } from 'storelens/testing'
import { expect, test } from 'vitest'

test('a scoreboard renders a side only when what it selects differs', () => {
  const game = createStore('game', {
    state: { home: 0, away: 0, minute: 0 },
    actions: {
      goal(side: 'home' | 'away') {
        this[side]++
      },
    },
  })
  game.use((call, next) => (game.state.minute > 90 ? undefined : next()))
  const announced: string[] = []
  game.subscribe(({ home, away }) => announced.push(`${home}:${away}`))

  let renders = 0
  function Side({ side }: { side: 'home' | 'away' }) {
    const { goals, late } = useStore(game, (state) => ({ goals: state[side], late: state.minute > 80 }))
    renders++
    return <output>{late ? `${goals}, nearly over` : goals}</output>
  }
  const { rerender } = render(<Side side="home" />)
  const shown = () => screen.getByRole('status').textContent

  act(() => game.setState({ away: 1 }))
  act(() => game.setState(({ minute }) => ({ minute: minute + 10 })))
  act(() => game.setState(undefined))
  expect([shown(), renders, announced.length]).toEqual(['0', 1, 2])
  rerender(<Side side="away" />)
  expect(shown()).toBe('1')

  act(() =>
    batch(() => {
      game.actions.goal('home')
      game.actions.goal('away')
      game.setState({ minute: 93 })
    }),
  )
  act(() => game.actions.goal('away'))
  expect([shown(), announced.slice(2)]).toEqual(['2, nearly over', ['1:2']])

  act(resetStores)
  expect(shown()).toBe('0')
})

test('each server request renders a store of its own', () => {
  const Game = createStoreContext(({ score }: { score: string }) => createStore('game', { state: { score } }))
  const Score = () => <b>{useStore(Game.useInstance(), 'score')}</b>
  const respond = (score: string) =>
    renderToString(
      <Game.Provider score={score}>
        <Score />
      </Game.Provider>,
    )
  expect([respond('1:0'), respond('2:2')]).toEqual(['<b>1:0</b>', '<b>2:2</b>'])
})
