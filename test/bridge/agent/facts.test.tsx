// @vitest-environment jsdom
// What the rows tell beside the values: who was woken by what, where an action failed, and how the page is set up.
import { act, cleanup, fireEvent, render, screen } from '@testing-library/react'
import { observable } from 'mobx'
import { observer } from 'mobx-react-lite'
import { createStore } from 'storelens'
import { useStore } from 'storelens/react'
import { afterEach, expect, test } from 'vitest'
import { create } from 'zustand'
import { startTestAgent } from '../test-panel.ts'
import { inTest } from './in-test.ts'

afterEach(cleanup)

async function start(options = {}) {
  const bridge = startTestAgent(options)
  const panel = await bridge.openPanel()
  const shop = inTest(() =>
    createStore('shop', {
      state: { note: '', card: { number: '' } },
      actions: {
        pay(_code?: string) {
          throw new Error('declined')
        },
      },
    }),
  )
  const rows = async (name) => (await panel.settle(), panel.rows(name) as any[])
  const rawPlace = (id) => panel.rows('rawPlaces').find((row) => row.id === id)
  return { ...bridge, panel, shop, rows, rawPlace }
}

test("a subscription has its component's place and its last wake, another library's too", async () => {
  const { shop, rows, rawPlace } = await start()
  const useTheme = create(() => ({ colors: { text: 'black' }, size: 1 }))
  const Note = () => useStore(shop, 'note') + useTheme((state) => state.colors.text)
  render(<Note key="one" />)
  await expect.poll(() => rows('subscriptions')).toHaveLength(2)
  act(() => shop.set('note', 'hello'))
  act(() => useTheme.setState({ colors: { text: 'white' }, size: 2 }))
  act(() => shop.set('card.number', '1'))
  const [own, found] = await rows('timeline')
  const subscriptions = await rows('subscriptions')
  expect(subscriptions).toMatchObject([
    {
      label: 'Note key=one',
      key: 'one',
      lastWake: { entry: own.id, store: own.store, action: 'set', paths: ['note'] },
    },
    { key: 'one', lastWake: { entry: found.id, action: 'setState', paths: ['colors.text'] } },
  ])
  expect(subscriptions[0].lastWake.time).toBeGreaterThanOrEqual(own.time)
  expect(subscriptions.map(({ source }) => rawPlace(source).name)).toEqual(['Note', 'Note'])
})

test('a failed action has the frames of its error as a raw place', async () => {
  const { shop, rows, rawPlace } = await start()
  expect(() => shop.actions.pay()).toThrow()
  const [{ at }] = await rows('timeline')
  expect(rawPlace(at)).toMatchObject({
    kind: 'call',
    stack: expect.stringMatching(/^ +at .*pay .*facts.test/),
  })
})

test('the writes of one field are marked alike, and no others', async () => {
  const { shop, rows } = await start()
  const Field = () => <input onChange={({ target }) => shop.set('note', target.value)} />
  render([<Field key="a" />, <Field key="b" />])
  const [first, second] = screen.getAllByRole('textbox')
  for (const [field, value] of [
    [first, 'a'],
    [first, 'ab'],
    [second, 'c'],
  ])
    fireEvent.input(field, { target: { value } })
  shop.set('note', 'by code')
  const marks = (await rows('timeline')).map(({ typedIn }) => typedIn)
  expect(marks.map((mark) => mark && marks.indexOf(mark))).toEqual([0, 0, 2, undefined])
})

test('the status lists the rules that have matched nothing, and follows the address', async () => {
  const { shop, rows } = await start({
    redact: ['form.card', 'shop.card.number', 'shop.pay()', 'shop.buy()', 'cvv'],
  })
  expect((await rows('status'))[0].unmatchedRules).toEqual(['form.card', 'shop.buy()', 'cvv'])
  shop.set('card', { number: '', cvv: '123' } as any)
  history.pushState(null, '', '/checkout?token=1')
  expect((await rows('status'))[0]).toMatchObject({
    unmatchedRules: ['form.card', 'shop.buy()'],
    url: `${location.origin}/checkout`,
    browser: navigator.userAgent,
    viewport: { width: innerWidth, height: innerHeight },
  })
})

test("a panel can raise the log's limit, under readOnly too, and give it back", async () => {
  const { panel, shop, rows } = await start({ limit: 2, readOnly: true })
  await panel.request('limit', { limit: 4 })
  for (const note of 'abcde') shop.set('note', note)
  expect([(await rows('timeline')).length, panel.rows('status')[0].limit]).toEqual([4, 4])
  await expect(panel.request('limit', { limit: 0 })).rejects.toThrow('from 1 to 20000')
  await panel.request('limit', { limit: null })
  expect([(await rows('timeline')).length, panel.omitted.timeline]).toEqual([2, 3])
})

test("a MobX observer is not placed at the library's wrapper", async () => {
  const { rows, rawPlace } = await start()
  const counter = observable({ count: 0 })
  const Count = observer(function Count() {
    return <b>{counter.count}</b>
  })
  render(<Count />)
  const [{ name, source }] = await rows('components')
  expect([name, rawPlace(source).code]).toEqual(['Count', undefined])
  expect(rawPlace(source)).toMatchObject({ name: 'Count', stack: expect.stringContaining('facts.test') })
})

test('a password is hidden with no rule, without blanking out words that it only begins with', async () => {
  const { shop, rows, traffic } = await start()
  render(
    <input
      type="password"
      aria-label="secret"
      onChange={({ target }) => shop.set('card.number', target.value)}
    />,
  )
  for (const value of ['t', 'test', 'test-9', 'test-99'])
    fireEvent.input(screen.getByLabelText('secret'), { target: { value } })
  shop.set('note', 'a test of test-99')
  expect((await rows('timeline')).at(-1).patches[0].after).toBe('a test of ‹redacted›')
  expect(traffic()).not.toMatch(/"t"|"test"|test-9/)
})
