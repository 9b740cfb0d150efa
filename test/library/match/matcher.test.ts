import { any, is, matcher, not, oneOf, range, rest } from 'storelens/match'
import { describe, expect, test, vi } from 'vitest'

const signs = () =>
  matcher<number, string>('sign')
    .add('negative', range('(,0)'), () => 'negative')
    .add('small', range('(,10)'), () => 'small')

describe('matching', () => {
  test('the first case that matches wins, and with none the result is undefined', () => {
    expect([-1, 1, 20].map((value) => signs().match(value))).toEqual(['negative', 'small', undefined])
  })

  test('a handler and the fallback get the value and the second argument', () => {
    const echo = matcher()
      .add(1, (...args) => ['case', ...args])
      .otherwise((...args) => ['fallback', ...args])
    expect(echo.match(1, 'extra')).toEqual(['case', 1, 'extra'])
    expect(echo.match(2, 'extra')).toEqual(['fallback', 2, 'extra'])
  })

  test('a string before the handler is a pattern, not a name', () => {
    expect(
      matcher()
        .add('yes', () => true)
        .match('yes'),
    ).toBe(true)
  })

  test('a handler that gives undefined still wins', () => {
    const fallback = vi.fn()
    matcher()
      .add(any, () => undefined)
      .otherwise(fallback)
      .match(1)
    expect(fallback).not.toHaveBeenCalled()
  })

  test('an exhaustive matcher throws when nothing matches, and names itself and the value', () => {
    const answer = matcher<'yes', number>('answer')
      .add('yes', () => 1)
      .exhaustive()
    expect(() => answer.match('maybe' as 'yes')).toThrow(
      'storelens: matcher "answer" has no case for "maybe".',
    )
  })

  test('a handler may match again', () => {
    const depth = matcher<unknown, number>('depth').otherwise(() => 0)
    depth.add([any], ([inner]) => 1 + depth.match(inner))
    expect(depth.match([[[1]]])).toBe(3)
  })
})

describe('changing the cases', () => {
  test('adding a name again replaces that case in its place', () => {
    const sign = signs().add('negative', range('(,5)'), () => 'replaced')
    expect([1, 7].map((value) => sign.match(value))).toEqual(['replaced', 'small'])
  })

  test('remove and unload take cases away, and ignore unknown names', () => {
    const sign = signs()
    expect(sign.match(-1)).toBe('negative')
    expect(sign.remove('negative').remove('unknown').match(-1)).toBe('small')
    expect(signs().unload('negative', 'small').match(-1)).toBeUndefined()
  })

  test('load adds named and unnamed cases in order', () => {
    const sign = signs().load(['ten', 10, () => 'ten'], [range('[10,)'), () => 'large'])
    expect([10, 11].map((value) => sign.match(value))).toEqual(['ten', 'large'])
  })

  test('otherwise(null) removes the fallback, and clear removes everything', () => {
    expect(
      signs()
        .otherwise(() => 'large')
        .otherwise(null)
        .match(20),
    ).toBeUndefined()
    expect(
      signs()
        .otherwise(() => 'large')
        .clear()
        .match(1),
    ).toBeUndefined()
  })

  test('a bad case is refused with its cause, and nothing of that load is added', () => {
    const sign: any = signs()
    expect(() => sign.load([20, () => 'twenty'], ['broken', 30, 'thirty'])).toThrow(
      'storelens: matcher "sign" needs a function as a handler, not "thirty".',
    )
    expect(() => sign.add(1, 2, () => '')).toThrow(`needs a string as a case's name, not 1.`)
    expect(() => sign.otherwise(5)).toThrow('needs a function as a handler, not 5.')
    expect(sign.match(20)).toBeUndefined()
  })

  test('an unnamed case never replaces another', () => {
    const list = matcher()
      .add(1, () => 'one')
      .add(2, () => 'two')
      .remove('#1')
      .add(3, () => 'three')
    expect([1, 2, 3].map((value) => list.match(value))).toEqual([undefined, 'two', 'three'])
  })
})

describe('explain', () => {
  test('lists the cases tried with the path and reason of each miss, and runs no handler', () => {
    const handler = vi.fn()
    const shipping = matcher('shipping')
      .add('letter', { kg: range('(0,0.1]') }, handler)
      .add('near', { stops: [{ country: oneOf('DE', 'AT') }, rest] }, handler)
      .add({ kg: is.number }, handler)
      .add('never tried', any, handler)
    expect(shipping.explain({ kg: 2, stops: [{ country: 'FR' }] })).toEqual({
      matched: '#3',
      cases: [
        { name: 'letter', matched: false, path: 'kg', reason: 'expected a number in (0,0.1], got 2' },
        {
          name: 'near',
          matched: false,
          path: 'stops[0].country',
          reason: 'expected one of "DE", "AT", got "FR"',
        },
        { name: '#3', matched: true },
      ],
    })
    expect(handler).not.toHaveBeenCalled()
  })

  test('the fallback is no winner', () => {
    expect(
      signs()
        .otherwise(() => 'large')
        .explain(20).matched,
    ).toBeNull()
  })

  test.each([
    [1, '1', 'expected 1, got "1"'],
    [1n, Symbol('s'), 'expected 1n, got Symbol(s)'],
    [/^a/, Object.create(null), 'expected /^a/, got an object'],
    [{ a: 1 }, null, 'expected an object, got null'],
    [[1, 2], [1], 'expected an array of 2, got an array of 1'],
    [[1, rest], [], 'expected an array of 1 or more, got an array of 0'],
    [is.string, () => {}, 'expected type string, got a function'],
    [not(null), null, 'expected not null, got null'],
    [() => false, undefined, 'expected the predicate to pass, got undefined'],
  ])('reason %#', (pattern: any, value, reason) => {
    expect(
      matcher()
        .add('only', pattern, () => 1)
        .explain(value).cases,
    ).toEqual([{ name: 'only', matched: false, path: '', reason }])
  })
})
