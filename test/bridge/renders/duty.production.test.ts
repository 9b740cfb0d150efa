// @vitest-environment jsdom
import { expect, test, vi } from 'vitest'
import { probe } from '../../../library/probe/probe.ts'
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
  expect(isObserving()).toBe(false)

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
