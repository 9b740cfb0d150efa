// @vitest-environment jsdom
import { createStore } from 'storelens'
import { any, is, matcher, oneOf, range, rest } from 'storelens/match'
import { expect, test, vi } from 'vitest'
import { inTest } from '../agent/in-test.ts'
import { plain, startTestAgent } from '../test-panel.ts'

const createShipping = () =>
  matcher<any, number>('shipping')
    .add('letter', { kg: range('(0,0.1]'), to: oneOf('DE', 'AT') }, () => 1)
    .add({ tags: ['express', rest] }, () => 9)
    .add('bulky', { kg: (kg: any) => kg > 30, to: /^D/ }, () => 20)
    .otherwise(() => 5)

test('a panel that opens late gets each trace with its input, its winner and why the others failed', async () => {
  const bridge = startTestAgent()
  const shipping = createShipping()
  shipping.match({ kg: 2, tags: ['express'] })
  shipping.explain({ kg: 3 })
  expect(bridge.traffic()).not.toContain('shipping')

  const panel = await bridge.openPanel()
  const [trace, ...others] = panel.rows('matches')
  expect(others).toEqual([])
  expect(plain(trace!.input)).toEqual({ kg: 2, tags: ['express'] })
  expect(trace).toMatchObject({
    name: 'shipping',
    winner: '#2',
    misses: [{ name: 'letter', path: 'kg', expected: 'a number in (0,0.1]', actual: 2 }],
  })
})

test('hits count from before the agent started, and the cases follow changes', async () => {
  const shipping = createShipping()
  shipping.match({ kg: 0.1, to: 'DE' })
  const panel = await startTestAgent().openPanel()
  const row = () => panel.rows('matchers').findLast(({ name }) => name === 'shipping')!
  shipping.match({ kg: 0.1, to: 'AT' })
  shipping.match(null)
  await panel.settle()
  expect(row()).toMatchObject({
    unmatched: 1,
    fallback: 'otherwise',
    cases: [
      { name: 'letter', hits: 2, pattern: '{ kg: a number in (0,0.1], to: one of "DE", "AT" }' },
      { name: '#2', hits: 0, pattern: '{ tags: ["express", rest] }' },
      { name: 'bulky', hits: 0, pattern: '{ kg: a predicate, to: /^D/ }' },
    ],
  })

  shipping.unload('letter', '#2').otherwise(null)
  await panel.settle()
  expect(row()).toMatchObject({ fallback: 'none', cases: [{ name: 'bulky' }] })
})

test("a trace links to its action, and shows the store's data as it was during the match", async () => {
  const panel = await startTestAgent().openPanel()
  const seen = matcher('seen').add([{ size: { kg: is.string } }], () => {})
  const depot = inTest(() =>
    createStore('depot', {
      state: { parcel: { size: { kg: 1 } } },
      actions: {
        weigh() {
          this.parcel.size.kg = 2
          seen.match(this.parcel)
          seen.match([this.parcel, NaN])
          this.parcel.size.kg = 3
        },
      },
    }),
  )
  depot.actions.weigh()
  seen.match('outside')
  await panel.settle()

  const [entry, ...otherEntries] = panel.rows('timeline')
  expect([entry!.paths, otherEntries]).toEqual([['parcel.size.kg'], []])
  expect(panel.rows('matches').map((trace) => [plain(trace.input), trace.entry])).toEqual([
    [{ size: { kg: 2 } }, entry!.id],
    [[{ size: { kg: 2 } }, 'number NaN'], entry!.id],
    ['outside', undefined],
  ])
})

test('a match in a selector follows what it read, and counts once for each wake', async () => {
  const panel = await startTestAgent().openPanel()
  const size = matcher<any, string>('size')
    .add({ parcel: { kg: range('(30,)') } }, () => 'heavy')
    .otherwise(() => 'light')
  const depot = inTest(() => createStore('depot', { state: { parcel: { kg: 1, note: '' } } }))
  const heard: string[] = []
  depot.watch(size.match, (label) => heard.push(label))
  depot.set('parcel.note', 'fragile')
  depot.set('parcel.kg', 40)
  await panel.settle()
  expect(heard).toEqual(['heavy'])
  expect(panel.rows('matches').map((trace) => trace.winner)).toEqual([null, '#1'])
})

test('tracing runs no predicate or getter more often than matching does', async () => {
  const panel = await startTestAgent().openPanel()
  const [predicate, getter] = [vi.fn(() => false), vi.fn(() => 1)]
  matcher()
    .add({ size: predicate }, () => {})
    .match(Object.defineProperty({}, 'size', { get: getter, enumerable: true }))
  await panel.settle()
  expect(panel.rows('matches')[0]!.misses[0]!.actual).toBe(1)
  expect([predicate.mock.calls.length, getter.mock.calls.length]).toEqual([1, 1])
})

test('redact holds in inputs, reasons and patterns', async () => {
  const bridge = startTestAgent({ redact: ['password', 'auth.token', 'auth.pin', 'auth.health'] })
  const auth = inTest(() =>
    createStore('auth', { state: { token: 'tok-"s3cret"', pin: 42, health: { smoker: true }, age: 30 } }),
  )
  const panel = await bridge.openPanel()
  const gate = matcher('gate')
    .add('by key', { password: 'letmein' }, () => {})
    .add('by path', { pin: 7 }, () => {})
    .add('below a path', { health: { smoker: false } }, () => {})
    .add('by value', { age: oneOf(auth.state.token) }, () => {})
    .add('last', any, () => {})
  gate.match(auth.getState())
  gate.match(auth.state)
  gate.match({ password: 'hunter2', age: `Bearer ${auth.state.token}` })
  await panel.settle()

  const reasons = panel.rows('matches').map(({ misses }) => misses.map(({ actual }) => plain(actual)))
  expect(reasons).toEqual([
    ['redacted', 'redacted', 'redacted', 30],
    ['redacted', 'redacted', 'redacted', 30],
    ['redacted', 'undefined undefined', 'undefined undefined', 'Bearer ‹redacted›'],
  ])
  expect(bridge.traffic()).not.toMatch(/s3cret|hunter2|letmein/)
})

test('a flood keeps the newest traces and an exact count', async () => {
  const panel = await startTestAgent({ limit: 50 }).openPanel()
  const flood = matcher('flood').add(is.number, () => {})
  for (let index = 0; index < 20_000; index++) flood.match(index)
  await panel.settle()
  expect(panel.rows('matches')).toHaveLength(50)
  expect(panel.rows('matchers').find(({ name }) => name === 'flood')!.cases[0]!.hits).toBe(20_000)
  expect(panel.rows('matches').at(-1)!.input).toBe(19_999)
  flood.clear() // Keeps it from being collected before this point.
})

test('a trace has its result, also around a nested match, and the place of its call', async () => {
  const panel = await startTestAgent({ redact: ['token'] }).openPanel()
  const inner = matcher('inner').add(1, () => ({ token: 'tok-1', ok: true }))
  const outer = matcher('outer')
    .add('ask', () => [inner.match(1).ok])
    .add('fail', () => JSON.parse('{'))
  outer.match('ask')
  expect(() => outer.match('fail')).toThrow()
  await panel.settle()
  const traces = panel.rows('matches')
  expect(traces.map(({ result }) => plain(result))).toEqual([
    [true],
    { token: 'redacted', ok: true },
    undefined,
  ])
  expect(panel.rows('rawPlaces').find(({ id }) => id === traces[0].at).stack).toContain('matches.test.ts')
})
