import { createStore } from 'storelens'
import { mount } from 'storelens/dom'
import { createEmitter } from 'storelens/events'
import { stage } from 'storelens/stage'
import { expect, test } from 'vitest'
import { inTest } from '../agent/in-test.ts'
import { plain, startTestAgent } from '../test-panel.ts'

test('events are lines of the timeline, and a rule hides a payload', async () => {
  const bridge = startTestAgent({ redact: ['bus.login()'] })
  const bus = createEmitter('bus')
  const cart = inTest(() => createStore('cart', { state: { item: { qty: 1 } } }))
  bus.emit('saved', cart.state.item)
  bus.emit('focus', 1, { to: 'left' })
  bus.emit('login', { password: 'hunter2' })
  bus.emit('closed')
  const panel = await bridge.openPanel()
  expect(
    panel.rows('timeline').map((row) => [row.kind, `${row.source}.${row.action}`, ...row.args.map(plain)]),
  ).toEqual([
    ['event', 'bus.saved', { qty: 1 }],
    ['event', 'bus.focus', 1, { to: 'left' }],
    ['event', 'bus.login', 'redacted'],
    ['event', 'bus.closed'],
  ])
  expect(bridge.traffic()).not.toContain('hunter2')
})

test("a stage shows beside its store, under that store's redact rules", async () => {
  const bridge = startTestAgent({ redact: ['auth.token'] })
  const draft = inTest(() => stage(createStore('auth', { state: { token: '', theme: 'light' } })))
  const panel = await bridge.openPanel()
  draft.setState({ token: 'tok-staged', theme: 'dark' })
  await panel.settle()
  expect(plain(panel.store('auth (staged)').state)).toEqual({ token: 'redacted', theme: 'dark' })
  expect(plain(panel.store('auth').state)).toEqual({ token: 'redacted', theme: 'light' })

  draft.apply()
  await panel.settle()
  expect(panel.rows('timeline').map(({ source, action }) => `${source} ${action}`)).toEqual([
    'auth (staged) setState',
    'auth apply',
  ])
  expect(bridge.traffic()).not.toContain('tok-staged')
})

test('time travel stages nothing, and what was staged survives it', async () => {
  const panel = await startTestAgent().openPanel()
  const list = inTest(() => createStore('list', { state: { rows: [] as string[] } }))
  const draft = inTest(() => stage(list))
  list.update((state) => void state.rows.push('first'))
  draft.update((state) => void state.rows.push('staged'))
  list.update((state) => void state.rows.push('second'))
  await panel.settle()
  await panel.request('travel', { entry: panel.rows('timeline')[0]!.id })
  expect(list.getState().rows).toEqual(['first'])
  draft.apply()
  expect(list.getState().rows).toEqual(['first', 'second', 'staged'])
  expect(draft.getState()).toBe(list.getState())
})

test('a mount is among the subscriptions, with what it read', async () => {
  const page = inTest(() => createStore('page', { state: { title: 'one', visits: 0 } }))
  const heading = () => page.state.title
  inTest(() => mount(null, heading))
  const panel = await startTestAgent().openPanel()
  expect(panel.rows('subscriptions')).toMatchObject([
    { kind: 'mount', label: 'heading', reads: [{ path: 'title' }] },
  ])
})
