import fc from 'fast-check'
import { expect, test } from 'vitest'
import { fromLiteral, toLiteral } from '../../../bridge/protocol/literal.ts'
import { value as isValue } from '../../../bridge/protocol/value.ts'
import { parseArguments, parseValue } from '../../../panel/values/parse-value.ts'

test.each([
  ['', []],
  [' 1, "two" , ', [1, 'two']],
  [`{ a: 1, 'b c': [true, null,], 3: undefined }`, [{ a: 1, 'b c': [true, null], 3: undefined }]],
  ['-0, +1.5e3, .5, 0xff, -Infinity, NaN', [-0, 1500, 0.5, 255, -Infinity, NaN]],
  ['12345678901234567890n, -1n', [12345678901234567890n, -1n]],
  [String.raw`'it\'s', "\u00e9\n\u{1F600}\x41", ` + '`tick`', ["it's", 'é\n😀A', 'tick']],
  ['“pasted”, ‘too’', ['pasted', 'too']],
  ['{ größe: 1 }', [{ größe: 1 }]],
  ['/a[/]b\\/c/gi', [/a[/]b\/c/gi]],
  ['new Date("2030-01-31T12:00Z"), new Date(NaN)', [new Date('2030-01-31T12:00Z'), new Date(NaN)]],
  ['new Map([[1, new Set(["a"])]]), new Set()', [new Map([[1, new Set(['a'])]]), new Set()]],
])('%s is read as JavaScript would read it', (text, values) => {
  expect(parseArguments(text)).toStrictEqual(values)
})

test.each([
  ['milk', 'Text needs quotes, as in "milk"'],
  ['1, globalThis.ran = true', 'code is not run. Found a bare word at character 4'],
  ['`${1}`', 'Nothing is evaluated'],
  ['new Function("1")', 'Expected Date, Map or Set'],
  ['1 + 1', 'Expected “,” but found “+ 1” at character 3'],
  ['{ a: 1', 'Expected “,” or “}” but found the end'],
  ['{ a }', 'Expected “:”'],
  ['"open', 'Expected the closing "'],
  ['[1,,2]', 'Expected a value'],
  ['"C:\\users"', 'Expected an escape'],
  ['/(/', 'regular expression is malformed'],
  ['new Date("soon")', 'new Date needs a time'],
  ['new Date(2030, 0, 31)', 'takes one argument'],
  ['new Map([1])', '[key, value] pairs'],
  ['['.repeat(100_000), 'nested 64 levels deep'],
])('text that is not a value is refused with the cause (%#)', (text, message) => {
  expect(() => parseArguments(text)).toThrow(message)
})

test('a field for one value takes neither none nor two', () => {
  expect(() => parseValue(' ')).toThrow('Type a value')
  expect(() => parseValue('1,5')).toThrow('Type one value')
})

test('__proto__ is a key like any other, all the way to the page', () => {
  const parsed = fromLiteral(toLiteral(parseValue('{ __proto__: { polluted: 1 } }'))) as object
  expect(Object.getPrototypeOf(parsed)).toBe(Object.prototype)
  expect(Object.keys(parsed)).toEqual(['__proto__'])
})

test('any JSON is read as JSON.parse reads it', () => {
  fc.assert(
    fc.property(fc.json({ stringUnit: 'binary' }), (text) => {
      expect(parseValue(text)).toStrictEqual(JSON.parse(text))
    }),
    { seed: 7, numRuns: 1000 },
  )
})

test('any text gives values that the page accepts, or an error of ours, and changes no prototype', () => {
  const pieces = [
    ...'[]{}(),:"\'`/\\-+.019enux $“”\n',
    'new ',
    'Map',
    'Set',
    'Date',
    '__proto__',
    'constructor',
    'prototype',
    '\\u{',
    '0x',
    'NaN',
    '{a:',
    '[[1,2]]',
  ]
  const soup = fc.array(fc.constantFrom(...pieces), { maxLength: 14 }).map((parts) => parts.join(''))
  const mangled = fc
    .tuple(fc.json(), fc.nat(), soup)
    .map(([text, at, more]) => text.slice(0, at % 40) + more + text.slice(at % 43))
  const before = Object.getOwnPropertyDescriptors(Object.prototype)
  let accepted = 0
  fc.assert(
    fc.property(fc.oneof(soup, mangled, fc.string({ unit: 'binary' })), (text) => {
      let values: unknown[]
      try {
        values = parseArguments(text)
      } catch (error) {
        return /^storelens: .* at character \d+\.$/s.test((error as Error).message)
      }
      accepted++
      return values.every((value) => isValue(toLiteral(value)))
    }),
    { seed: 7, numRuns: 20_000 },
  )
  expect(accepted).toBeGreaterThan(500)
  expect(Object.getOwnPropertyDescriptors(Object.prototype)).toEqual(before)
})
