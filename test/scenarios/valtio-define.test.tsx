// @vitest-environment jsdom
import { fireEvent, render, screen } from '@testing-library/react'
import { createStore, onStore, type Store } from 'storelens'
import { persist } from 'storelens/persist'
import { useField, Value } from 'storelens/react'
import { expect, test } from 'vitest'

test('an e-book reader stores its settings, and shows its progress without rendering the page', async () => {
  const analytics: string[] = []
  const stopPlugin = onStore(
    (store) => void store.onChange(({ paths }) => analytics.push(`${store.name}.${paths}`)),
  )
  const countChanges = (store: Store) => {
    const counter = { changes: 0 }
    store.onChange(() => counter.changes++)
    return counter
  }
  const openReader = () => {
    const reader = createStore('reader', {
      state: { page: 0, pages: 200, font: { size: 16 } },
      computed: {
        percent(): number {
          return (this.page / this.pages) * 100
        },
      },
    })
    return {
      reader,
      saved: persist(reader, { key: 'settings', storage: localStorage, paths: ['font.size'] }),
    }
  }
  const { reader, saved } = openReader()
  const counter = countChanges(reader)
  reader.watch('font.size', (size) => (document.body.style.fontSize = `${size}px`))

  function FontSize() {
    const [size, setSize] = useField(reader, 'font.size')
    return <button onClick={() => setSize(size + 2)}>Larger</button>
  }
  let pageRenders = 0
  function Page() {
    pageRenders++
    return (
      <>
        <FontSize />
        <button onClick={() => reader.set('page', 50)}>Chapter 2</button>
        <output>
          <Value of={reader} path="percent" />%
        </output>
      </>
    )
  }
  render(<Page />)
  fireEvent.click(screen.getByText('Larger'))
  fireEvent.click(screen.getByText('Chapter 2'))

  expect([screen.getByRole('status').textContent, pageRenders]).toEqual(['25%', 1])
  expect(document.body.style.fontSize).toBe('18px')
  expect([analytics, counter.changes]).toEqual([['reader.font.size', 'reader.page'], 2])
  stopPlugin()
  await saved.flush()
  expect(openReader().reader.getState()).toEqual({ page: 0, pages: 200, font: { size: 18 } })
})
