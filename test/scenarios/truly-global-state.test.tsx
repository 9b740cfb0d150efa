// @vitest-environment jsdom
import { act, render, screen } from '@testing-library/react'
import { createStore } from 'storelens'
import { persist } from 'storelens/persist'
import { useStore } from 'storelens/react'
import { undoable } from 'storelens/undo'
import { expect, test } from 'vitest'

function openSketch() {
  const sketch = createStore('sketch', {
    state: { picture: { rows: [['.', '.', '.']] }, brush: '#', zoom: 1 },
  })
  const saved = persist(sketch, { key: 'pixels:sketch', paths: ['picture', 'brush'] })
  const strokes = undoable(sketch, { paths: ['picture'], manual: true, limit: 2, persist: true })
  const paint = (x: number) => {
    sketch.state.picture.rows[0]![x] = sketch.state.brush
    strokes.commit(`paint ${x}`)
  }
  return { sketch, saved, strokes, paint }
}

test('a pixel editor is written from anywhere, and its last strokes can be undone after a reload', async () => {
  const { sketch, saved, paint } = openSketch()
  let brushRenders = 0
  function Brush() {
    brushRenders++
    return <i>{useStore(sketch, 'brush')}</i>
  }
  function Canvas() {
    const { picture, zoom } = useStore(sketch)
    return <output>{`${picture.rows[0]!.join('')} ×${zoom}`}</output>
  }
  const { unmount } = render(
    <>
      <Brush />
      <Canvas />
    </>,
  )

  await act(async () => [0, 1].forEach(paint))
  expect(brushRenders).toBe(1)
  await act(async () => {
    sketch.state.brush = 'o'
    sketch.state.zoom++
    paint(2)
  })
  expect(screen.getByRole('status').textContent).toBe('##o ×2')

  unmount()
  await saved.flush()
  sketch.dispose()
  expect(localStorage.getItem('pixels:sketch')).not.toContain('zoom')

  const reloaded = openSketch()
  const row = () => reloaded.sketch.state.picture.rows[0]!.join('')
  expect([row(), reloaded.sketch.state.zoom]).toEqual(['##o', 1])
  for (let times = 0; times < 3; times++) reloaded.strokes.undo()
  expect([row(), reloaded.sketch.state.brush]).toEqual(['#..', 'o'])
  reloaded.strokes.redo()
  expect(row()).toBe('##.')
})
