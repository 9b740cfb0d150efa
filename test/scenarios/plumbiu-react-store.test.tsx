// @vitest-environment jsdom
import { act, render, screen } from '@testing-library/react'
import { createStore } from 'storelens'
import { persist } from 'storelens/persist'
import { useStore } from 'storelens/react'
import { undoable } from 'storelens/undo'
import { expect, onTestFinished, test, vi } from 'vitest'

const HOUR = 3_600_000

test('forms from one factory share their plugins, and a draft expires after an hour', async () => {
  vi.useFakeTimers({ toFake: ['Date'] })
  onTestFinished(() => void vi.useRealTimers())
  const audit: string[] = []
  function createForm<Fields extends object>(name: string, fields: Fields) {
    const form = createStore(name, { state: fields })
    audit.push(`${name} opened`)
    const draft = persist(form, { ttl: HOUR })
    form.onChange(({ paths }) => audit.push(`${name}: ${paths}`))
    return { form, draft, savePoints: undoable(form) }
  }
  const openClaim = () => createForm('claim', { amount: 0, reason: '' })
  const { form, draft, savePoints } = openClaim()
  createForm('address', { city: '' }).form.set('city', 'Turin')

  function Amount() {
    const amount = useStore(form, 'amount')
    return <output>{amount === form.getInitialState().amount ? 'unchanged' : amount}</output>
  }
  render(<Amount />)
  const shown = () => screen.getByRole('status').textContent
  expect(shown()).toBe('unchanged')

  act(() => form.set('amount', 40))
  savePoints.save('checked')
  act(() => form.set('amount', 400))
  act(() => void savePoints.restore('checked'))
  expect(shown()).toBe('40')
  expect(audit.slice(0, 4)).toEqual(['claim opened', 'address opened', 'address: city', 'claim: amount'])

  await draft.flush()
  form.dispose()
  const amountAfter = (hours: number) => {
    vi.setSystemTime(Date.now() + hours * HOUR)
    const reopened = openClaim().form
    reopened.dispose()
    return reopened.getState().amount
  }
  expect([amountAfter(0.5), amountAfter(1)]).toEqual([40, 0])
})
