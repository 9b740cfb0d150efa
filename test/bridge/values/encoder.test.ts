import { runInNewContext } from 'node:vm'
import fc from 'fast-check'
import { createElement } from 'react'
import { describe, expect, test } from 'vitest'
import { fromLiteral, toLiteral } from '../../../bridge/protocol/literal.ts'
import { page, value as isValue, type Branch, type LongString } from '../../../bridge/protocol/value.ts'
import { collect } from '../../../bridge/page/values/collect.ts'
import { createEncoder } from '../../../bridge/page/values/encoder.ts'
import { createRedaction } from '../../../bridge/page/values/redaction.ts'
import { createRefs } from '../../../bridge/page/values/refs.ts'
import { plain } from '../test-panel.ts'

const newEncoder = (rules: string[] = []) => {
  const redaction = createRedaction()
  redaction.addRules(rules)
  return createEncoder(createRefs(), redaction)
}
const encoder = newEncoder()
const { encode, expand } = encoder
const revoked = () => {
  const { proxy, revoke } = Proxy.revocable({}, {})
  revoke()
  return proxy
}

describe('a value is shown as what it is', () => {
  test.each([
    [7n, 'bigint 7'],
    [undefined, 'undefined undefined'],
    [NaN, 'number NaN'],
    [-0, 'number -0'],
    [-Infinity, 'number -Infinity'],
    [Symbol('tag'), 'symbol Symbol(tag)'],
    [new Date(0), 'date 1970-01-01T00:00:00.000Z'],
    [new Date(NaN), 'date Invalid Date'],
    [/a\/b/gi, 'regexp /a\\/b/gi'],
    [function pay() {}, 'function pay'],
    [new Map([[1n, 'one']]), new Map([['bigint 1', 'one']])],
    [new Set(['a']), new Set(['a'])],
    [new Uint8Array(2_000_000), 'opaque Uint8Array (2000000 bytes)'],
    [new ArrayBuffer(8), 'opaque ArrayBuffer (8 bytes)'],
    [Promise.resolve(), 'opaque Promise'],
    [new WeakMap(), 'opaque WeakMap'],
    [createElement('li', { title: 'x' }), 'opaque <li />'],
    [runInNewContext('new Map([["from", "another realm"]])'), new Map([['from', 'another realm']])],
  ])('case %#', (input, shown) => expect(plain(encode(input))).toEqual(shown))

  test('an error has its message and its own fields', () => {
    const encoded = encode(Object.assign(new RangeError('too far'), { code: 7 }))
    expect(encoded).toMatchObject({ type: 'error', text: 'RangeError: too far' })
    expect(plain(encoded)).toMatchObject({ code: 7, message: 'too far' })
  })

  test("an instance has its class, also where that is a built-in's name", () => {
    const Mapbox = {
      Map: class {
        zoom = 3
      },
    }
    expect(encode(new Mapbox.Map())).toMatchObject({ type: 'object', text: 'Map', entries: [['zoom', 3]] })
  })
})

test("the app's getters and methods never run", () => {
  let runs = 0
  const run = () => ++runs
  class Counting extends Map {
    get size() {
      return run()
    }
    get [Symbol.toStringTag]() {
      return `${run()}`
    }
    entries(): never {
      throw run()
    }
  }
  class Failure extends Error {
    get message() {
      return `${run()}`
    }
  }
  const list = Object.defineProperty([1], 0, { get: run })
  const regexp = Object.defineProperty(/a/, 'flags', { get: run })
  const date = Object.assign(new Date(0), { toJSON: run, toISOString: run, getTime: run })
  const object = {
    get secret() {
      return run()
    },
    toJSON: run,
    toString: run,
  }
  const values = [object, list, new Counting([[1, 2]]), regexp, date, new Failure()]
  runs = 0
  const shown = plain(encode(values)) as any[]
  expect(runs).toBe(0)
  expect(shown[0].secret).toBe('unreadable getter')
  expect(shown.slice(1, 4)).toEqual([['unreadable getter'], new Map([[1, 2]]), 'regexp /a/'])
})

test('an object that throws or lies is unreadable', () => {
  const fail = () => {
    throw new Error('no')
  }
  const liars = [
    revoked(),
    new Proxy({}, { ownKeys: fail }),
    Object.create(Map.prototype),
    Object.create(Date.prototype),
    Object.create(RegExp.prototype),
    new Proxy(new Set(), {}),
    new Proxy([], { getOwnPropertyDescriptor: fail }),
  ]
  expect(plain(encode(liars))).toEqual(liars.map(() => 'unreadable '))
})

test('a proxy that invents prototypes and children for ever is cut short', () => {
  const endless = (): object =>
    new Proxy(
      {},
      {
        getPrototypeOf: endless,
        ownKeys: () => ['a', 'b'],
        getOwnPropertyDescriptor: () => ({ value: endless(), enumerable: true, configurable: true }),
      },
    )
  expect(JSON.stringify(encode(endless())).length).toBeLessThan(5000)
})

test('a cycle, or a second way to an object, is a reference', () => {
  const shared = { n: 1 }
  const root: any = { first: shared, second: shared }
  root.self = root
  const { ref, entries } = encode(root) as Branch
  const [first, second, self] = entries.map(([, child]) => child as Branch)
  expect(second).toMatchObject({ ref: first!.ref, repeated: true, entries: [] })
  expect(self).toMatchObject({ ref, repeated: true })
})

test('an export visits each object once, however many ways lead to it', () => {
  let root: object = {}
  for (let level = 0; level < 200; level++) root = { left: root, right: root }
  const { pages, rest } = collect(encoder, { wanted: [{ ref: (encode(root) as Branch).ref, offset: 0 }] })
  expect([pages.length, rest.length]).toEqual([200, 0])
})

test('a long array comes a page at a time, and an export gets all of it', () => {
  const rows = Array.from({ length: 100_000 }, (_, id) => ({ id }))
  const preview = encode(rows) as Branch
  expect(preview.size).toBe(100_000)
  expect(JSON.stringify(preview).length).toBeLessThan(5000)
  expect(expand(preview.ref, 99_998).entries!.map(([at, row]) => [at, plain(row)])).toEqual([
    [99_998, { id: 99_998 }],
    [99_999, { id: 99_999 }],
  ])
  let entries = 0
  for (let wanted = [{ ref: preview.ref, offset: 0 }]; wanted.length;) {
    const reply = collect(encoder, { wanted })
    for (const found of reply.pages) entries += found.entries!.length
    wanted = reply.rest
  }
  expect(entries).toBe(rows.length * 2)
})

test('a long string comes a page at a time', () => {
  const text = 'abcdefg'.repeat(50_000)
  const preview = encode(text) as LongString
  let whole = preview.text
  for (let offset = preview.end; offset < preview.size;) {
    const found = expand(preview.ref, offset)
    whole += found.text
    offset = found.end!
  }
  expect(preview.text.length).toBe(200)
  expect(whole).toBe(text)
})

test('a ref keeps no object alive', async () => {
  const { ref } = encode({ passing: true }) as Branch
  await new Promise((later) => setTimeout(later))
  gc!()
  expect(() => expand(ref)).toThrow('no longer holds this value')
})

/** Recipes for values, because fast-check would itself trip over the values. */
const hostile = fc.letrec<{ recipe: () => unknown }>((tie) => ({
  recipe: fc.oneof(
    { maxDepth: 4 },
    fc
      .anything({
        withBigInt: true,
        withDate: true,
        withMap: true,
        withSet: true,
        withBoxedValues: true,
        withNullPrototype: true,
        withSparseArray: true,
        withTypedArray: true,
        withUnicodeString: true,
        maxDepth: 2,
      })
      .map((value) => () => value),
    fc.constantFrom<() => unknown>(
      revoked,
      Symbol,
      () => new Error('x'),
      () => globalThis,
      () => Object.prototype,
      () => class {},
    ),
    fc.array(tie('recipe'), { maxLength: 4 }).map((recipes) => () => {
      const items = recipes.map((make) => make())
      items.push(items, new Map(items.map((item) => [item, item])))
      return items
    }),
    fc
      .array(
        fc.tuple(
          fc.constantFrom('__proto__', 'constructor', 'toJSON', '$$typeof', 'length', 'password', 'name'),
          tie('recipe'),
        ),
        { maxLength: 4 },
      )
      .map((pairs) => () => Object.fromEntries(pairs.map(([key, make]) => [key, make()]))),
    fc
      .tuple(
        fc.constantFrom('ownKeys', 'getPrototypeOf', 'getOwnPropertyDescriptor', 'get', 'has'),
        tie('recipe'),
        fc.nat(5),
        fc.boolean(),
      )
      .map(([trap, lie, honestCalls, isArray]) => () => {
        let calls = 0
        const answer = (...args: unknown[]) =>
          calls++ < honestCalls ? (Reflect as any)[trap](...args) : lie()
        return new Proxy(isArray ? [1, [2]] : { a: 1, b: [2] }, { [trap]: answer })
      }),
    fc.constantFrom(Map, Set, Date, RegExp, Error, Array, Promise, Uint8Array).map(
      ({ prototype }) =>
        () =>
          Object.create(prototype),
    ),
  ),
})).recipe

test('any value gives a small, valid preview and valid pages, and changes no prototype', () => {
  const before = Reflect.ownKeys(Object.prototype)
  fc.assert(
    fc.property(hostile, fc.boolean(), (make, redacts) => {
      const redacting = newEncoder(redacts ? ['password', 'app.*.name'] : [])
      const json = JSON.stringify(redacting.encode(make(), { store: 'app', path: [] }))
      const preview = JSON.parse(json)
      expect(isValue(preview)).toBe(true)
      expect(json.length).toBeLessThan(100_000)
      const { pages } = collect(redacting, { wanted: preview?.ref ? [{ ref: preview.ref, offset: 0 }] : [] })
      expect(JSON.parse(JSON.stringify(pages)).every(page)).toBe(true)
    }),
    { seed: 7, numRuns: 1500 },
  )
  expect(Reflect.ownKeys(Object.prototype)).toEqual(before)
})

test('a typed-in value arrives as it was typed', () => {
  const typed = fc.anything({ withBigInt: true, withDate: true, withMap: true, withSet: true })
  const carry = (input: unknown) => fromLiteral(JSON.parse(JSON.stringify(toLiteral(input))))
  fc.assert(
    fc.property(typed, (input) => void expect(carry(input)).toEqual(input)),
    { seed: 7, numRuns: 300 },
  )
  const carried = carry(JSON.parse('{"__proto__":{"admin":true}}')) as any
  expect([Object.keys(carried), carried.admin]).toEqual([['__proto__'], undefined])
  expect(() => fromLiteral(encode(() => 1))).toThrow('function value cannot be rebuilt')
  expect(() => fromLiteral(encode(Array(500).fill(0)))).toThrow('array value cannot be rebuilt')
})
