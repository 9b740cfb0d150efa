import { JSDOM } from 'jsdom'
import { record } from 'storelens/testing'
import { expect, test, vi } from 'vitest'

test('a test that makes only `window` and `document` global can record', async () => {
  const { window } = new JSDOM()
  vi.stubGlobal('window', window)
    .stubGlobal('document', window.document)
    .stubGlobal('navigator', window.navigator)
  const [{ createElement }, { flushSync }, { createRoot }] = await Promise.all([
    import('react'),
    import('react-dom'),
    import('react-dom/client'),
  ])
  const recording = record()
  const Box = () => null
  const root = createRoot(window.document.createElement('div'))
  for (const style of [{}, {}]) flushSync(() => root.render(createElement(Box, { style })))
  recording.stop()
  expect(recording.renders.map(({ avoidable }) => avoidable)).toEqual([false, true])
})
