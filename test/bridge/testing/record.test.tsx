// @vitest-environment jsdom
import { cleanup, fireEvent, render, screen } from '@testing-library/react'
import { createStore } from 'storelens'
import { useInput, useStore } from 'storelens/react'
import { record, resetStores } from 'storelens/testing'
import { afterEach, expect, test, vi } from 'vitest'

const search = createStore('search', { state: { query: '', results: ['a'] } })
const SearchBox = () => <input {...useInput(search, 'query')} />
const Results = () => useStore(search, 'results')
const type = (value) => fireEvent.change(screen.getByRole('textbox'), { target: { value } })

let recording
afterEach(() => {
  recording.stop()
  cleanup()
  resetStores()
})

test('a test can assert that typing renders one component', () => {
  render([<SearchBox key="box" />, <Results key="results" />])
  recording = record()
  type('x')
  const [{ action }] = recording.changes
  expect(recording.renders).toEqual([
    {
      component: 'SearchBox',
      key: 'box',
      causes: [{ kind: 'store', store: 'search', action, paths: ['query'] }],
      avoidable: false,
    },
  ])
})

test('changes keep their states after their listeners have run', () => {
  recording = record()
  search.update((draft) => void (draft.query = 'one'), 'first')
  search.set('query', 'two')
  expect(recording.changes).toMatchObject([
    {
      store: 'search',
      action: 'first',
      paths: ['query'],
      origin: 'local',
      previous: { query: '' },
      state: { query: 'one' },
    },
    { action: 'set', previous: { query: 'one' }, state: { query: 'two' } },
  ])
})

test('a write through `state` is in the list as soon as the list is read', () => {
  recording = record()
  search.state.query = 'now'
  expect(recording.changes).toMatchObject([{ action: 'assign', paths: ['query'] }])
})

test('clear empties both lists, and after stop they keep what they have', () => {
  recording = record()
  const { changes, renders, clear, stop } = recording
  render(<SearchBox />)
  type('x')
  clear()
  expect([changes, renders]).toEqual([[], []])
  type('y')
  stop()
  type('z')
  expect([changes.length, renders.length]).toEqual([1, 1])
})

test('recording posts no message', async () => {
  const post = vi.spyOn(window, 'postMessage')
  recording = record()
  render(<SearchBox />)
  type('x')
  await new Promise(setImmediate)
  expect(post).not.toHaveBeenCalled()
})
