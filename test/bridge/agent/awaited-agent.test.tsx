// @vitest-environment jsdom
import { act, cleanup, render } from '@testing-library/react'
import { createStore } from 'storelens'
import { matcher } from 'storelens/match'
import { useStore } from 'storelens/react'
import { afterEach, expect, onTestFinished, test, vi } from 'vitest'
import { startAgent } from '../../../bridge/page/agent/agent.ts'
import { awaitAgent } from '../../../bridge/page/agent/awaited-agent.ts'
import { LOADED_EVENT, WANTED_EVENT } from '../../../bridge/protocol/lifecycle.ts'
import { allTopics } from '../../../bridge/page/agent/topics/index.ts'
import { probe, report } from '../../../library/probe/probe.ts'
import { createWire, openPanelOn, plain } from '../test-panel.ts'
import { inTest } from './in-test.ts'

afterEach(() => {
  cleanup()
  vi.useRealTimers()
})

function start({ relay = true } = {}) {
  if (relay) addEventListener(WANTED_EVENT, (event) => event.preventDefault(), { once: true })
  const wire = createWire()
  const launch = (backlog?) => startAgent({ transport: wire.end('agent'), topics: allTopics, backlog })
  const agent = awaitAgent()
  onTestFinished(agent.stop)
  agent.open(probe, {})
  const size = matcher('size').add('one', { length: 1 }, () => 1)
  const cart = inTest(() =>
    createStore('cart', {
      state: { items: [], token: '' },
      actions: {
        add(item) {
          this.items.push(item)
          size.match(this.items)
        },
        async load() {
          await null
          await null
          this.items = []
        },
      },
    }),
  )
  async function settledPanel() {
    const panel = await openPanelOn(wire)
    await panel.settle()
    return panel
  }
  const arrive = () => dispatchEvent(new CustomEvent(LOADED_EVENT, { detail: launch }))
  return { agent, cart, wire, launch, arrive, settledPanel }
}

test('what happened before the code came is logged in its order, at its time', async () => {
  const { cart, arrive, settledPanel } = start()
  const Count = () => useStore(cart, 'items').length
  vi.setSystemTime(1000)
  render(<Count />)
  act(() => cart.actions.add('tea'))
  vi.setSystemTime(2000)
  await act(() => cart.actions.load())
  vi.setSystemTime(3000)
  // This change is heard before the code comes, and rendered after.
  act(() => {
    cart.actions.add('jam')
    arrive()
  })
  act(() => cart.actions.add('egg'))

  const panel = await settledPanel()
  const timeline = panel.rows('timeline')
  expect(timeline.map(({ kind, action, time, status }) => [kind, action, time, status])).toEqual([
    ['change', 'add', 1000, 'done'],
    ['call', 'load', 2000, 'done'],
    ['change', 'load', 2000, 'done'],
    ['change', 'add', 3000, 'done'],
    ['change', 'add', 3000, 'done'],
  ])
  expect(panel.rows('commits').map(({ time, renders }) => [time, renders[0].causes[0].entries])).toEqual([
    [1000, undefined],
    [1000, [timeline[0].id]],
    [2000, [timeline[2].id]],
    [3000, [timeline[3].id]],
    [3000, [timeline[4].id]],
  ])
  expect(panel.rows('matches').map(({ input }) => plain(input))).toEqual([['tea'], ['jam'], ['jam', 'egg']])
  await panel.request('travel', { entry: timeline[0].id })
  expect(cart.getState().items).toEqual(['tea'])
})

test('redact rules hold for the backlog, also when their bridge was stopped before the code came', async () => {
  const { agent, cart, wire, arrive, settledPanel } = start()
  cart.set('token', 'hunter2')
  const close = agent.open(probe, { redact: ['cart.token'], readOnly: true })
  cart.set('token', '')
  cart.actions.add('said hunter2')
  close()
  arrive()
  const panel = await settledPanel()
  expect([panel.rows('timeline').length, panel.rows('status')[0].readOnly]).toEqual([3, false])
  expect(JSON.stringify(wire.sent)).not.toContain('hunter2')
})

test('a flood thins the backlog, but not of its secrets', async () => {
  const { cart, wire, arrive, settledPanel } = start()
  report({ type: 'secret', values: ['hunter2'] })
  for (let count = 0; count < 60_000; count++) cart.set('token', `${count}`)
  cart.actions.add('said hunter2')
  arrive()
  const panel = await settledPanel()
  expect(panel.rows('timeline').at(-1).action).toBe('add')
  expect(JSON.stringify(wire.sent)).not.toContain('hunter2')
})

test('the backlog lets go of large values, and the Timeline counts each change that it dropped', async () => {
  const { cart, arrive, settledPanel } = start()
  const text = 'a'.repeat(10_000_000)
  const items = Array.from({ length: 20 }, (_, count) => {
    cart.set('items', [{ text: count + text }])
    return new WeakRef(cart.getState().items[0])
  })
  await new Promise((later) => setTimeout(later))
  globalThis.gc()
  expect(items.filter((item) => item.deref()).length).toBeLessThan(7)
  arrive()
  const panel = await settledPanel()
  expect(panel.omitted.timeline).toBeGreaterThan(10)
  expect(panel.omitted.timeline + panel.rows('timeline').length).toBe(20)
})

test.each(['fails', 'has failed', 'has no relay'])(
  'if loading %s, an app gets its own agent',
  async (how) => {
    const { agent, cart, launch, settledPanel } = start({ relay: how !== 'has no relay' })
    if (how === 'has failed') dispatchEvent(new Event(LOADED_EVENT))
    if (how !== 'fails')
      expect([report, Object.hasOwn(Node.prototype, 'addEventListener')]).toEqual([undefined, false])
    agent.open(probe, { readOnly: true }, launch)
    if (how === 'fails') dispatchEvent(new Event(LOADED_EVENT))
    cart.actions.add('tea')
    const panel = await settledPanel()
    expect([panel.rows('timeline').length, panel.rows('status')[0].readOnly]).toEqual([1, true])
  },
)
