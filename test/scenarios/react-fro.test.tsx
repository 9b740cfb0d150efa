// @vitest-environment jsdom
import { act, fireEvent, render, screen } from '@testing-library/react'
import { createScope, createStore, getStore } from 'storelens'
import { useField, useStore } from 'storelens/react'
import { stage } from 'storelens/stage'
import { expect, test } from 'vitest'

test('a savings planner tries out years on virtual state and then applies them', () => {
  const printed: string[] = []
  const { value, dispose } = createScope(() => {
    const plan = createStore('plan', {
      state: { balance: 1000, years: 0, rate: 0.1, depositField: null as HTMLInputElement | null },
      actions: {
        deposit(amount: number) {
          this.balance += amount
        },
        passYear() {
          this.balance = Math.round(this.balance * (1 + this.rate))
          this.years++
        },
        askForDeposit() {
          this.depositField?.focus()
        },
      },
    })
    plan.onChange(({ action, state }) => printed.push(`${action}: ${state.balance} after ${state.years}`))
    return { plan, forecast: stage(plan) }
  })
  const { plan, forecast } = value

  function Planner() {
    const [, setField] = useField(plan, 'depositField')
    return (
      <>
        <input aria-label="Deposit" ref={setField} />
        <output>{`${useStore(plan, 'balance')} → ${useStore(forecast, 'balance')}`}</output>
        <button onClick={() => plan.actions.askForDeposit()}>Save more</button>
      </>
    )
  }
  const { unmount } = render(<Planner />)
  const shown = () => screen.getByRole('status').textContent

  fireEvent.click(screen.getByText('Save more'))
  expect(document.activeElement).toBe(screen.getByLabelText('Deposit'))

  act(() => {
    forecast
      .run('passYear', [], { times: 2 })
      .run('deposit', [90], { when: (staged) => staged.balance < 1300 })
      .run('deposit', [5000], { when: false })
  })
  expect(shown()).toBe('1000 → 1300')

  act(() => void forecast.apply({ paths: ['years'] }))
  expect(plan.getState()).toMatchObject({ balance: 1000, years: 2 })
  act(() => void forecast.apply())
  expect(shown()).toBe('1300 → 1300')
  expect(printed.slice(-2)).toEqual(['apply: 1000 after 2', 'apply: 1300 after 2'])

  unmount()
  dispose()
  expect(getStore('plan')).toBeUndefined()
  expect(() => forecast.run('passYear')).toThrow(/disposed/)
})
