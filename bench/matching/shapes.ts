import { any, is, matcher, oneOf, range, rest } from 'storelens/match'
import { match, P } from 'ts-pattern'
import { orders, withStorelens, withTsPattern } from './cases.ts'

/** The same cases in both libraries. The input at each index is won by the case at that index. */
export interface Shape<Input = never> {
  inputs: readonly unknown[]
  storelens(input: Input): number
  tsPattern(input: Input): number
}

// ts-pattern's patterns are built once, as ours are.

const status = matcher<string, number>('status')
  .add('idle', () => 0)
  .add('loading', () => 1)
  .add('done', () => 2)
  .otherwise(() => 3)

const literals: Shape<string> = {
  inputs: ['idle', 'loading', 'done', 'failed'],
  storelens: (input) => status.match(input),
  tsPattern: (input) =>
    match(input)
      .with('idle', () => 0)
      .with('loading', () => 1)
      .with('done', () => 2)
      .otherwise(() => 3),
}

type Action = { type: string }
const tags = ['add', 'remove', 'rename', 'move', 'clear'].map((type) => ({ type }))
const reducer = matcher<Action, number>('reducer').otherwise(() => 5)
tags.forEach((tag, index) => reducer.add(tag, () => index))

const tagged: Shape<Action> = {
  inputs: [...tags, { type: 'other' }].map((tag, id) => ({ ...tag, id })),
  storelens: (input) => reducer.match(input),
  tsPattern: (input) =>
    match<Action, number>(input)
      .with(tags[0]!, () => 0)
      .with(tags[1]!, () => 1)
      .with(tags[2]!, () => 2)
      .with(tags[3]!, () => 3)
      .with(tags[4]!, () => 4)
      .otherwise(() => 5),
}

const command = matcher<unknown, number>('command')
  .add(['move', is.number, is.number], () => 0)
  .add(['say', is.string, rest], () => 1)
  .add([oneOf('undo', 'redo')], () => 2)
  .add([any, null], () => 3)
  .otherwise(() => 4)
const commands = [
  ['move', P.number, P.number],
  ['say', P.string, ...P.array()],
  [P.union('undo', 'redo')],
  [P.any, null],
] as const

const tuples: Shape<unknown> = {
  inputs: [['move', 1, 2], ['say', 'good', 'day'], ['redo'], ['set', null], ['stop', 1]],
  storelens: (input) => command.match(input),
  tsPattern: (input) =>
    match<unknown, number>(input)
      .with(commands[0], () => 0)
      .with(commands[1], () => 1)
      .with(commands[2], () => 2)
      .with(commands[3], () => 3)
      .otherwise(() => 4),
}

const isEmptyList = (value: unknown): boolean => Array.isArray(value) && !value.length
const kind = matcher<unknown, number>('kind')
  .add(range('[0,10]'), () => 0)
  .add(/^#/, () => 1)
  .add(is.string, () => 2)
  .add(isEmptyList, () => 3)
  .otherwise(() => 4)
const kinds = [P.number.between(0, 10), P.string.regex(/^#/), P.string, P.when(isEmptyList)] as const

const guards: Shape<unknown> = {
  inputs: [4, '#fff', 'red', [], 50],
  storelens: (input) => kind.match(input),
  tsPattern: (input) =>
    match<unknown, number>(input)
      .with(kinds[0], () => 0)
      .with(kinds[1], () => 1)
      .with(kinds[2], () => 2)
      .with(kinds[3], () => 3)
      .otherwise(() => 4),
}

export const NESTED = 'a nested object against ten cases'

export const shapes: Record<string, Shape> = {
  [NESTED]: { inputs: orders, storelens: withStorelens, tsPattern: withTsPattern },
  'a string against three literals': literals,
  'an action against five types': tagged,
  'a tuple against four cases': tuples,
  'a value against four types, ranges and guards': guards,
}
