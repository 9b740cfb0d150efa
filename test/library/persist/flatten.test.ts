import { parse, stringify } from 'devalue'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { flatten } from '../../../library/storage/flatten.ts'

test('devalue reads any value back from our text as it does from its own', () => {
  const anything = fc.anything({
    key: fc.string().filter((key) => key !== '__proto__'),
    withBigInt: true,
    withBoxedValues: true,
    withDate: true,
    withMap: true,
    withNullPrototype: true,
    withSet: true,
    withSparseArray: true,
    withTypedArray: true,
    stringUnit: 'binary',
  })
  fc.assert(
    fc.property(anything, (value) => {
      expect(stringify(parse(flatten({ value })))).toBe(stringify(parse(stringify({ value }))))
    }),
    { seed: 25, numRuns: 400 },
  )
})

test('views keep their place in a shared buffer, and a Buffer leaves its pool behind', () => {
  const { buffer } = Uint8Array.from({ length: 20_000 }, (_, index) => index)
  const value = {
    part: new Uint16Array(buffer, 4, 3),
    view: new DataView(buffer, 2, 5),
    address: new URL('https://example.com/a?b=1'),
    query: new URLSearchParams('a=1&a=2'),
    pattern: /a/,
  }
  const back = parse(flatten({ ...value, node: Buffer.from('ab') }))
  expect(stringify({ ...back, node: 0 })).toBe(stringify({ ...value, node: 0 }))
  expect([...new Uint8Array(back.node.buffer)]).toEqual([97, 98])
})

test.each([
  ['an object with a symbol for a key', { [Symbol()]: 1 }],
  ['an instance of a class', Promise.resolve()],
  ['an instance of a class', new Error()],
])('%s is refused with its path', (what, value) => {
  expect(() => flatten({ rows: [new Map([['a', value]])] })).toThrow(
    `"rows[0].a" cannot be stored (it is ${what})`,
  )
})
