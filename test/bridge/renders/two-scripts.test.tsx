// @vitest-environment jsdom
import { act, render } from '@testing-library/react'
import { useEffect } from 'react'
import { expect, onTestFinished, test, vi } from 'vitest'
import { observeRenders } from '../../../bridge/page/capture/observer.ts'

// In the extension, the observer is in the page script and the judge is in the agent's, each with its own modules.
test('a judge from another script takes back a verdict when a child gets a new value', async () => {
  vi.resetModules()
  const { wasteChecks } = await import('../../../bridge/page/capture/waste-checks.ts')
  const faults = {}
  const observer = observeRenders({
    wasteChecks,
    stores: () => [],
    onRenders(renders) {
      for (const { name, verdict } of renders) faults[name.label] = verdict.findings.map(({ fault }) => fault)
    },
  })
  onTestFinished(observer.stop)

  let count = 0
  function Title({ value }) {
    useEffect(() => void (document.title = `${value}`), [value])
    return null
  }
  const Reader = () => <Title value={count} />
  const Still = () => <p />
  const Parent = () => [<Reader key="reader" />, <Still key="still" />]
  const view = render(<Parent />)
  count++
  act(() => view.rerender(<Parent />))

  expect(faults).toMatchObject({ Reader: [], Title: [], Still: ['parent'] })
})
