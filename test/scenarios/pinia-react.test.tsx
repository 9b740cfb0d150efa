// @vitest-environment jsdom
import { act, render, screen } from '@testing-library/react'
import { createStore } from 'storelens'
import { useStore } from 'storelens/react'
import { expect, test } from 'vitest'

test('a library loan list uses the membership store, and a component follows only what it read', async () => {
  const membership = createStore('membership', { state: { allowance: 2 } })
  const reserve = async (title: string) => ({ title, days: 14 })
  const loans = createStore('loans', {
    state: { books: [] as { title: string; days: number }[], busy: false, search: '' },
    computed: {
      left(): number {
        return membership.state.allowance - this.books.length
      },
    },
    actions: {
      async borrow(title: string) {
        if (this.left < 1) return false
        this.busy = true
        const book = await reserve(title)
        this.books.push(book)
        this.busy = false
        return true
      },
    },
  })
  const changes: string[] = []
  loans.onChange(({ action, paths }) => changes.push(`${action}: ${paths.toSorted()}`))
  const shown: number[] = []
  function Allowance() {
    const { left } = useStore(loans)
    shown.push(left)
    return <output>{left}</output>
  }
  render(<Allowance />)

  expect(await act(() => loans.actions.borrow('Tides'))).toBe(true)
  act(() => loans.setState({ search: 'moon' }))
  act(() => loans.update((draft) => void (draft.books[0]!.days += 7), 'renew'))
  act(() => membership.set('allowance', 1))
  expect(await loans.actions.borrow('Glaciers')).toBe(false)
  act(() => membership.set('allowance', 5))
  act(() => loans.reset())

  expect(screen.getByRole('status').textContent).toBe('5')
  expect(shown).toEqual([2, 1, 0, 4, 5])
  expect(changes).toEqual([
    'borrow: busy',
    'borrow: books,busy',
    'setState: search',
    'renew: books[0].days',
    'reset: books,search',
  ])
})
