// @vitest-environment jsdom
import { act, cleanup, fireEvent, render, screen, within } from '@testing-library/react'
import { record, resetStores } from 'storelens/testing'
import { afterEach, describe, expect, onTestFinished, test } from 'vitest'
import { App } from '../../demo/components/app.tsx'
import { board } from '../../demo/stores/board.ts'

afterEach(() => {
  cleanup()
  resetStores()
})

const card = (id: string) => within(document.querySelector<HTMLElement>(`[data-card=${id}]`)!)
const search = (value: string) =>
  fireEvent.change(screen.getByLabelText('Search cards'), { target: { value } })
const moveCard = () => fireEvent.click(card('search').getByLabelText('Move right'))
const renameCard = () => act(() => board.actions.edit('icons', { title: 'Remove old icons' }))

function open({ faults }: { faults: boolean }) {
  render(<App />)
  if (faults) fireEvent.click(screen.getByLabelText('Plant faults'))
  const recording = record()
  onTestFinished(recording.stop)
  return recording
}

test('without the faults, a round of work has no render that was avoidable or draws advice', async () => {
  const recording = open({ faults: false })
  for (const text of ['e', 'ch', 'check', '']) search(text)
  for (let times = 0; times < 2; times++) fireEvent.click(screen.getByText('bug', { selector: 'button' }))
  for (let times = 0; times < 3; times++) moveCard()
  renameCard()
  const input = screen.getByLabelText('Add a card to To do')
  fireEvent.change(input, { target: { value: 'Mend the footer #bug ! tomorrow' } })
  fireEvent.submit(input)
  fireEvent.click(card('images').getByLabelText('Remove'))
  for (const text of ['Clear', 'Hide notes', 'Add release checklist']) fireEvent.click(screen.getByText(text))
  await screen.findByText('Take new screenshots')
  for (const label of ['Undo', 'Undo', 'Undo', 'Redo']) fireEvent.click(screen.getByLabelText(label))

  expect(recording.renders.length).toBeGreaterThan(50)
  expect(recording.renders.filter(({ avoidable, advice }) => avoidable || advice)).toEqual([])
})

describe.each([
  { fault: 'a rebuilt context', work: () => search(' '), component: 'Card', mended: 0, planted: 8 },
  { fault: 'a wide selection', work: renameCard, component: 'Column', mended: 0, planted: 4 },
  { fault: 'a new function', work: moveCard, component: 'Card', mended: 1, planted: 5 },
])('$fault', ({ work, component, mended, planted }) => {
  test.each([false, true])(`renders ${component} for nothing only when it is planted (%s)`, (faults) => {
    const recording = open({ faults })
    work()
    const renders = recording.renders.filter((render) => render.component === component)
    expect(renders).toHaveLength(faults ? planted : mended)
    expect(renders.filter(({ advice }) => advice)).toHaveLength(faults ? planted - mended : 0)
  })
})
