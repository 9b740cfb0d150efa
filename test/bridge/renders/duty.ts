import { createElement } from 'react'
import { flushSync } from 'react-dom'
import { createRoot } from 'react-dom/client'
import { createStore } from 'storelens'
import { useStore } from 'storelens/react'
import { onTestFinished, vi } from 'vitest'
import { HELLO_MS } from '../../../bridge/page/capture/log/when-to-observe.ts'
import { inTest } from '../agent/in-test.ts'

/** Returns the function that makes it render again. */
export function mountCounter() {
  const store = inTest(() => createStore('counter', { state: { count: 0 } }))
  const Counter = () => useStore(store, 'count')
  const root = createRoot(document.body.appendChild(document.createElement('div')))
  onTestFinished(() => root.unmount())
  flushSync(() => root.render(createElement(Counter)))
  return () => flushSync(() => store.update((draft) => void draft.count++))
}

export function waitOutHello() {
  vi.setSystemTime(Date.now() + HELLO_MS + 1)
  onTestFinished(() => void vi.useRealTimers())
}

export const isObserving = () => Object.hasOwn(Node.prototype, 'addEventListener')

export async function rendersIn(panel) {
  await panel.settle()
  return panel.rows('commits').flatMap(({ renders }) => renders.map(({ causes }) => causes[0].kind))
}
