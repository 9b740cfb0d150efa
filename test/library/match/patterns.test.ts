import fc from 'fast-check'
import vm from 'node:vm'
import { any, is, matcher, not, oneOf, range, rest, typeOf } from 'storelens/match'
import { isMatching, P } from 'ts-pattern'
import { describe, expect, test } from 'vitest'

const matches = (pattern: any, value: unknown) =>
  matcher()
    .add(pattern, () => true)
    .otherwise(() => false)
    .match(value)

describe('literals', () => {
  const literals = [0, 1, NaN, '', '1', true, false, null, undefined, 1n, Symbol('one')]

  test('each matches itself and no other', () => {
    for (const pattern of literals)
      expect(literals.filter((value) => matches(pattern, value))).toEqual([pattern])
  })

  test('the same holds in a field, with a trace and without', () => {
    for (const pattern of literals) {
      const one = matcher().add({ field: pattern }, () => true)
      expect(literals.filter((field) => one.match({ field }))).toEqual([pattern])
      expect(literals.filter((field) => one.explain({ field }).matched)).toEqual([pattern])
    }
  })

  test('zero matches negative zero', () => {
    expect(matches(0, -0)).toBe(true)
  })

  test('a date matches by its time, and any other instance by identity', () => {
    expect([new Date(5), new Date(6), 5].map((value) => matches(new Date(5), value))).toEqual([
      true,
      false,
      false,
    ])
    const map = new Map()
    expect([map, new Map(), {}].map((value) => matches(map, value))).toEqual([true, false, false])
  })
})

test('a regular expression matches only strings, and a global one gives the same answer each time', () => {
  const digits = matcher().add(/\d/g, () => 'digit')
  expect(['a1', 'a1', 'b', 1].map((value) => digits.match(value))).toEqual([
    'digit',
    'digit',
    undefined,
    undefined,
  ])
})

describe('objects', () => {
  test('only the keys of the pattern count, at any depth', () => {
    expect(matches({ a: { b: 1 } }, { a: { b: 1, c: 2 }, d: 3 })).toBe(true)
    expect(matches({ a: { b: 1 } }, { a: { b: 2 } })).toBe(false)
  })

  test('a value that is no object fails without a throw', () => {
    for (const value of [null, undefined, 3, 'abc']) expect(matches({ a: {} }, { a: value })).toBe(false)
  })

  test('an absent key reads as undefined', () => {
    expect(matches({ a: undefined }, {})).toBe(true)
    expect(matches({ a: not(undefined) }, {})).toBe(false)
  })

  test('inherited getters and symbol keys are read', () => {
    expect(matches({ protocol: 'https:' }, new URL('https://example.com'))).toBe(true)
    const key = Symbol()
    expect([1, 2].map((value) => matches({ [key]: 1 }, { [key]: value }))).toEqual([true, false])
  })

  test('a pattern is read once, when it is added', () => {
    const pattern = { size: 1 }
    const sizes = matcher().add(pattern, () => 'one')
    pattern.size = 2
    expect([1, 2].map((size) => sizes.match({ size }))).toEqual(['one', undefined])
  })
})

describe('arrays', () => {
  const values = [[], [1], [1, 2], [1, 2, 3], { 0: 1, 1: 2, length: 2 }]

  test('the length must be the same', () => {
    expect(values.filter((value) => matches([1, any], value))).toEqual([[1, 2]])
  })

  test('rest admits any further elements', () => {
    expect(values.filter((value) => matches([1, any, rest], value))).toEqual([
      [1, 2],
      [1, 2, 3],
    ])
    expect(values.filter((value) => matches([rest], value))).toHaveLength(4)
  })

  test.each([[[rest, 1]], [{ a: rest }], [rest]])('rest anywhere else is refused', (pattern) => {
    expect(() => matches(pattern, [])).toThrow('storelens: rest can only end an array pattern.')
  })
})

describe('types', () => {
  const samples = {
    boolean: false,
    number: NaN,
    bigint: 1n,
    string: '',
    function: async () => {},
    array: [],
    date: new Date(),
    regexp: /a/,
    object: new Map(),
    error: new DOMException('stopped'),
    symbol: Symbol(),
    null: null,
    undefined: undefined,
  }

  test.each(Object.entries(samples))('is.%s matches that type alone', (name, sample) => {
    expect(typeOf(sample)).toBe(name)
    expect(Object.entries(is).flatMap(([key, pattern]) => (matches(pattern, sample) ? [key] : []))).toEqual([
      name,
    ])
  })

  test('values and patterns of another realm are understood', () => {
    const foreign = vm.runInNewContext('[[], new Date(), /a/, new TypeError(), { a: 1 }]')
    expect([...foreign].map(typeOf)).toEqual(['array', 'date', 'regexp', 'error', 'object'])
    expect(matches(foreign[4], { a: 1 })).toBe(true)
  })
})

describe('intervals', () => {
  test.each([
    ['[1,2]', [1, 1.5, 2]],
    ['(1,2)', [1.5]],
    ['[1,2)', [1, 1.5]],
    ['(1,2]', [1.5, 2]],
    ['[1,)', [1, 1.5, 2, 3, Infinity]],
    ['(1,)', [1.5, 2, 3, Infinity]],
    ['(,2]', [-Infinity, 0, 1, 1.5, 2]],
    ['(,2)', [-Infinity, 0, 1, 1.5]],
    ['(,)', [-Infinity, 0, 1, 1.5, 2, 3, Infinity]],
    ['[ -1e3 , +.15E1 ]', [0, 1, 1.5]],
    ['[2,2]', [2]],
  ])('%s', (interval, inside) => {
    const values = [-Infinity, 0, 1, 1.5, 2, 3, Infinity, NaN, '1.5', 2n, null]
    expect(values.filter((value) => matches(range(interval), value))).toEqual(inside)
  })

  test.each(['', '1,2', '[1;2]', '[1,2', '[a,2]', '[,2]', '[1,]', '[1,2,3]', '[0x1,2]', '[1 2,3]', '[1,2]x'])(
    '"%s" is malformed',
    (interval) => expect(() => range(interval)).toThrow(`storelens: malformed interval "${interval}"`),
  )

  test('a reversed one throws', () => {
    expect(() => range('[2,1]')).toThrow('storelens: reversed interval "[2,1]"')
  })
})

test('random nested patterns agree with ts-pattern', () => {
  const literal = fc.constantFrom(0, 1, 'a', null, true)
  const { pair } = fc.letrec<{ pair: [any, any] }>((tie) => ({
    pair: fc.oneof(
      { maxDepth: 2 },
      literal.map((value): [any, any] => [value, value]),
      fc.constantFrom<[any, any][]>(
        [any, P.any],
        [is.number, P.number],
        [range('[1,2]'), P.number.between(1, 2)],
      ),
      tie('pair').map(([ours, theirs]): [any, any] => [not(ours), P.not(theirs)]),
      fc.tuple(tie('pair'), tie('pair')).chain(([a, b]) =>
        fc.constantFrom<[any, any][]>(
          [oneOf(a[0], b[0]), P.union(a[1], b[1])],
          [
            [a[0], b[0]],
            [a[1], b[1]],
          ],
          [
            [a[0], rest],
            [a[1], ...P.array()],
          ],
          // The two differ on absent keys, so the tag keeps arrays away from object patterns.
          [
            { x: a[0], y: b[0], z: 'record' },
            { x: a[1], y: b[1], z: 'record' },
          ],
        ),
      ),
    ),
  }))
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 2 },
      literal,
      fc.array(tie('value'), { maxLength: 3 }),
      fc.record({ x: tie('value'), y: tie('value'), z: fc.constant('record') }),
    ),
  }))
  let hits = 0
  fc.assert(
    fc.property(pair, value, ([ours, theirs], input) => {
      const matched = matches(ours, input)
      if (matched) hits++
      expect(matched).toBe(isMatching(theirs, input))
    }),
    { seed: 7, numRuns: 3000 },
  )
  expect(hits).toBeGreaterThan(300)
})
