import { any, is, matcher, oneOf, range, rest, typeOf } from 'storelens/match'
import { expect, test } from 'vitest'

test('a greenhouse turns sensor readings into orders by rules that change with the season', () => {
  type Reading = [sensor: string, value: unknown, ...flags: string[]]
  const rules = matcher<Reading, string, { bed: string }>('greenhouse')
    .add('maintenance', [any, any, 'test', rest], () => 'ignore')
    .add('frost', ['air', range('(,2]')], (_, { bed }) => `heat ${bed}`)
    .add([oneOf('door', 'vent'), is.boolean], ([sensor, open]) => `${sensor} ${open ? 'open' : 'shut'}`)
    .add(
      ([, value]) => value instanceof Error,
      ([sensor]) => `replace ${sensor}`,
    )
    .otherwise(([sensor, value]) => `log ${sensor} (${typeOf(value)})`)
  const order = (...reading: Reading) => rules.match(reading, { bed: 'bed 4' })

  expect(order('air', -1)).toBe('heat bed 4')
  expect(order('air', -1, 'test', 'weekly')).toBe('ignore')
  expect(order('vent', true)).toBe('vent open')
  expect(order('soil', new Error('no signal'))).toBe('replace soil')
  expect(order('air', '-1')).toBe('log air (string)')

  rules
    .remove('frost')
    .load(
      ['heat', ['air', range('[32,)')], () => 'open the vents'],
      ['drought', ['soil', range('[0,0.2)')], (_, { bed }) => `water ${bed}`],
    )
  expect([order('air', -1), order('air', 35), order('soil', 0.1)]).toEqual([
    'log air (number)',
    'open the vents',
    'water bed 4',
  ])

  rules.unload('heat', 'drought').otherwise(null)
  expect([order('air', 35), order('door', false)]).toEqual([undefined, 'door shut'])
  rules.clear()
  expect(order('door', false)).toBeUndefined()
})
