// @vitest-environment jsdom
import { act, render, screen } from '@testing-library/react'
import { computed, createScope, createStore, effect, family } from 'storelens'
import { useComputed, useSetup, useStore } from 'storelens/react'
import { expect, test } from 'vitest'

test('kitchen timers are built by a setup function when they are first used', () => {
  const rung: string[] = []
  const built: string[] = []
  const clock = createStore('clock', { state: { minute: 0 } })
  const setUpTimer = (dish: string) =>
    createScope(() => {
      built.push(dish)
      const timer = createStore(dish, { state: { endsAt: 10 } })
      const left = computed(() => Math.max(timer.state.endsAt - clock.state.minute, 0))
      effect(() => void (left.getState() || rung.push(dish)))
      return { left, extend: (minutes: number) => timer.update((draft) => void (draft.endsAt += minutes)) }
    })
  const timer = family(setUpTimer)

  function Timer(props: { dish: string; warnAt: number }) {
    const { left } = timer(props.dish).value
    const soon = useSetup((live) => computed(() => left.getState() <= live.warnAt), props)
    const text = useComputed(() => `${left.getState()} min`, [left])
    return <output>{useStore(soon) ? `${text}!` : text}</output>
  }
  const shown = () => screen.getByRole('status').textContent
  expect(built).toEqual([])
  const { rerender } = render(<Timer dish="rice" warnAt={2} />)

  act(() => clock.set('minute', 6))
  expect(shown()).toBe('4 min')
  rerender(<Timer dish="rice" warnAt={5} />)
  expect(shown()).toBe('4 min!')
  act(() => timer('rice').value.extend(5))
  expect([shown(), built]).toEqual(['9 min', ['rice']])

  const secondPot = setUpTimer('more rice')
  const cancelled = setUpTimer('beans')
  cancelled.dispose()
  expect(secondPot.value.left.getState()).toBe(4)
  act(() => clock.set('minute', 10))
  expect(rung).toEqual(['more rice'])
})
