// @vitest-environment jsdom
import { createElement } from 'react'
import { flushSync } from 'react-dom'
import { createRoot } from 'react-dom/client'
import { createStore } from 'storelens'
import { expect, onTestFinished, test, vi } from 'vitest'
import { HELLO_MS } from '../../../bridge/page/capture/log/when-to-observe.ts'
import { probe, reportSubscription } from '../../../library/probe/probe.ts'
import { inTest } from '../agent/in-test.ts'
import { startTestAgent } from '../test-panel.ts'
import { isObserving, mountCounter, rendersIn, waitOutHello } from './duty.ts'

vi.hoisted(() => vi.stubEnv('NODE_ENV', 'production'))

test('a panel that is open during the load gets the first renders', async () => {
  const { openPanel } = startTestAgent()
  const bump = mountCounter()
  const panel = await openPanel()
  waitOutHello()
  bump()
  expect(await rendersIn(panel)).toEqual(['mount', 'store'])
})

test('with no panel the observer rests, and a late panel gets all actions and the renders from then on', async () => {
  const { openPanel } = startTestAgent()
  const bump = mountCounter()
  waitOutHello()
  bump()
  bump()
  expect([isObserving(), reportSubscription]).toEqual([false, undefined])

  const panel = await openPanel()
  bump()
  expect(await rendersIn(panel)).toEqual(['store'])
  const entries = panel.rows('timeline').map(({ id }) => id)
  expect(entries).toHaveLength(3)
  expect(panel.rows('commits')[0].renders[0].causes[0].entries).toEqual([entries[2]])
  expect(panel.rows('subscriptions').map(({ label }) => label)).toContain('Counter')

  panel.close()
  await Promise.resolve()
  bump()
  waitOutHello()
  bump()
  expect(isObserving()).toBe(false)
})

test('on a page without React the shadow of addEventListener goes after two seconds, and React may still come', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] })
  const { openPanel } = startTestAgent()
  inTest(() => createStore('early', { state: {} }))
  vi.advanceTimersByTime(HELLO_MS - 1)
  expect(isObserving()).toBe(true)
  vi.advanceTimersByTime(1)
  vi.useRealTimers()
  expect(isObserving()).toBe(false)

  mountCounter()()
  expect(await rendersIn(await openPanel())).toEqual(['store'])
})

test('the shadow also goes from an idle page, after its first commit and after its last panel', async () => {
  const { openPanel } = startTestAgent()
  const panel = await openPanel()
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] })
  onTestFinished(() => void vi.useRealTimers())
  mountCounter()
  vi.advanceTimersByTime(HELLO_MS)
  expect(isObserving()).toBe(true)
  panel.close()
  await vi.advanceTimersByTimeAsync(0)
  await vi.advanceTimersByTimeAsync(HELLO_MS)
  expect(isObserving()).toBe(false)
})

test('earlyRenders keeps it at work, also when it is asked for later', async () => {
  const { openPanel, agent } = startTestAgent()
  const bump = mountCounter()
  waitOutHello()
  bump()
  agent.open(probe, { earlyRenders: true })
  bump()
  waitOutHello()
  bump()
  expect(await rendersIn(await openPanel())).toEqual(['store', 'store'])
})

test('a prop that redact names stays hidden in the Timeline, though no panel saw it render', async () => {
  const { openPanel, traffic } = startTestAgent({ redact: ['password'] })
  const bump = mountCounter()
  waitOutHello()
  bump()
  const form = createRoot(document.createElement('div'))
  flushSync(() => form.render(createElement(() => null, { password: 'hunter2' })))
  form.unmount()
  inTest(() => createStore('log', { state: { line: '' } })).set('line', 'sent hunter2')
  await rendersIn(await openPanel())
  expect(traffic()).toContain('sent ')
  expect(traffic()).not.toContain('hunter2')
})
