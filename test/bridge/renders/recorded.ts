import { cleanup } from '@testing-library/react'
import { record } from 'storelens/testing'
import { onTestFinished } from 'vitest'

Object.assign(globalThis, { IS_REACT_ACT_ENVIRONMENT: true })

/** A recording that ends, with all that was rendered, when the test does. */
export function recordForTest() {
  const recording = record()
  onTestFinished(() => {
    recording.stop()
    cleanup()
  })
  return recording
}

export const causesByName = ({ renders }) => renders.map(({ component, causes }) => [component, ...causes])
