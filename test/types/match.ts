import { any, is, matcher, not, oneOf, range, rest, type Matcher } from 'storelens/match'
import { expectTypeOf } from 'vitest'

type Shape = { kind: 'circle'; radius: number } | { kind: 'square'; side: number } | { kind: 'dot' }
interface Parcel {
  kg: number
  to: 'DE' | 'AT' | 'FR'
  express?: boolean
  note: string | null
}

// A handler's argument is narrowed by its pattern.
matcher<Shape, void>('shape')
  .add({ kind: 'circle' }, (shape) => expectTypeOf(shape).toEqualTypeOf<{ kind: 'circle'; radius: number }>())
  .add('big', { side: range('[10,)') }, (shape) => expectTypeOf(shape.kind).toEqualTypeOf<'square'>())
  .add({ kind: not('dot') }, (shape) => expectTypeOf(shape.kind).toEqualTypeOf<'circle' | 'square'>())
  .add(any, (shape) => expectTypeOf(shape).toEqualTypeOf<Shape>())

matcher<Parcel, void>('parcel')
  .add({ to: oneOf('DE', 'AT') }, (parcel) => expectTypeOf(parcel.to).toEqualTypeOf<'DE' | 'AT'>())
  .add({ express: true }, (parcel) => expectTypeOf(parcel.express).toEqualTypeOf<true>())
  .add({ note: /fragile/ }, (parcel) => expectTypeOf(parcel.note).toEqualTypeOf<string>())
  .add({ note: not(null) }, (parcel) => expectTypeOf(parcel.note).toEqualTypeOf<string>())
  .add({ kg: (kg) => kg > 1, to: 'FR' }, (parcel) => expectTypeOf(parcel.to).toEqualTypeOf<'FR'>())
  .add({ kg: oneOf(0, (kg) => kg > 30) }, (parcel) => expectTypeOf(parcel.kg).toEqualTypeOf<number>())
  .add({ kg: not((kg) => kg > 30) }, (parcel) => expectTypeOf(parcel.kg).toEqualTypeOf<number>())
  .add(
    (parcel) => parcel.kg > 2,
    (parcel) => expectTypeOf(parcel).toEqualTypeOf<Parcel>(),
  )

matcher('unknown input')
  .add(is.string, (text) => expectTypeOf(text).toEqualTypeOf<string>())
  .add(is.error, (error) => expectTypeOf(error).toEqualTypeOf<Error>())
  .add({ user: { id: is.number } }, (value) => expectTypeOf(value.user.id).toEqualTypeOf<number>())
  .add(['move', is.number, rest], (value) =>
    expectTypeOf(value).toEqualTypeOf<['move', number, ...unknown[]]>(),
  )
  .add(
    (value): value is URL => value instanceof URL,
    (url) => expectTypeOf(url).toEqualTypeOf<URL>(),
  )

// A class instance keeps its private members.
class Account {
  #secret = 1
  state: 'open' | 'closed' = 'open'
  reveal = () => this.#secret
}
matcher<Account, Account>('account').add({ state: 'open' }, (account) => account)

// A pattern must fit the input, and a handler the output.
const parcels = matcher<Parcel, number>('parcel')
// @ts-expect-error No such country.
parcels.add({ to: 'XX' }, () => 1)
// @ts-expect-error No such country.
parcels.add({ to: oneOf('DE', 'XX') }, () => 1)
// @ts-expect-error No such key.
parcels.add({ weight: 1 }, () => 1)
// @ts-expect-error No such key, beside one that exists.
parcels.add({ to: 'DE', weight: 1 }, () => 1)
// @ts-expect-error A number is not text.
parcels.add({ kg: /1/ }, () => 1)
// @ts-expect-error The output is a number.
parcels.add({ kg: 1 }, () => 'one')
// @ts-expect-error The input is a parcel.
parcels.match('letter')
parcels.load(['heavy', { kg: range('(20,)') }, (parcel) => parcel.kg], [{ to: 'FR' }, () => 2])

// The result may be undefined until something answers for the rest.
declare const parcel: Parcel
expectTypeOf(parcels.match(parcel)).toEqualTypeOf<number | undefined>()
const priced = parcels.otherwise(() => 5)
expectTypeOf(priced.match(parcel)).toEqualTypeOf<number>()
expectTypeOf(priced.otherwise(null).match(parcel)).toEqualTypeOf<number | undefined>()
expectTypeOf(priced.clear().match(parcel)).toEqualTypeOf<number | undefined>()
export const annotated: Matcher<Parcel, number> = parcels.add({ to: 'DE' }, () => 1).otherwise(() => 2)

// The second argument is declared, or taken from a handler.
matcher<Parcel, number, { rate: number }>('declared').add(any, (parcel, { rate }) => parcel.kg * rate)
const rated = parcels.add(any, (parcel, rate: number) => parcel.kg * rate)
rated.match(parcel, 2)
// @ts-expect-error The rate is missing.
rated.match(parcel)

// exhaustive()
const twoShapes = matcher<Shape, number>('area')
  .add({ kind: 'circle' }, () => 1)
  .add('square', { kind: 'square' }, () => 2)
// @ts-expect-error The dot is left.
twoShapes.exhaustive()
const allShapes = twoShapes.add({ kind: 'dot' }, () => 0)
expectTypeOf(allShapes.exhaustive().match({ kind: 'dot' })).toEqualTypeOf<number>()
// @ts-expect-error A case is gone.
allShapes.remove('square').exhaustive()
// @ts-expect-error A predicate covers nothing for sure.
twoShapes.add({ kind: (kind) => kind.startsWith('d') }, () => 0).exhaustive()
declare const someKind: Shape['kind']
// @ts-expect-error Nor does a variable that may be any kind.
twoShapes.add({ kind: someKind }, () => 0).exhaustive()
twoShapes.add({ kind: not(oneOf('circle', 'square')) }, () => 0).exhaustive()

const numbers = matcher<number | string, number>('numbers').add(is.string, () => 0)
// @ts-expect-error An interval does not cover every number.
numbers.add(range('[0,)'), () => 1).exhaustive()
// @ts-expect-error Nor does one number.
numbers.add(Math.random(), () => 1).exhaustive()
numbers.add(is.number, () => 1).exhaustive()

const light = matcher<['on' | 'off', boolean], number>('tuples')
  .add(['on', true], () => 1)
  .add(['off', any], () => 2)
// @ts-expect-error ['on', false] is left.
light.exhaustive()
light.add([any, false], () => 3).exhaustive()

const lists = matcher<readonly string[], string>('lists').add([any, rest], ([first]) => first)
// @ts-expect-error The empty list is left.
lists.exhaustive()
lists.add([], () => '').exhaustive()

const nested = matcher<{ user: { role: 'admin' | 'guest' } | null; beta?: boolean }, number>('nested')
  .add({ user: null }, () => 0)
  .add({ user: { role: 'admin' } }, () => 1)
  .add({ beta: is.boolean }, () => 2)
// @ts-expect-error A guest without the flag is left.
nested.exhaustive()
nested.add({ user: { role: 'guest' }, beta: undefined }, () => 3).exhaustive()

const values = matcher<{ id: 1 } | number[], number>('objects').add(is.object, () => 0)
// @ts-expect-error An array is not of type object.
values.exhaustive()
values.add(is.array, (list) => list.length).exhaustive()

// A recursive input type costs only as much as the pattern is deep.
type Tree = { leaf: number } | { left: Tree; right: Tree }
matcher<Tree, number>('tree').add({ left: { left: { leaf: is.number } } }, (tree) => tree.left.left.leaf)

matcher<{ tags: string[] }, string[]>('length').add({ tags: { length: range('(3,)') } }, ({ tags }) =>
  tags.slice(3),
)
// @ts-expect-error The elements are strings.
matcher<string[], number>('elements').add([1], () => 1)

// Many overlapping cases leave a huge remainder, which nothing may work out unasked.
type Wide = Record<'a' | 'b' | 'c' | 'd' | 'e' | 'f' | 'g' | 'h', 1 | 2 | 3 | 4>
export const wide: Matcher<Wide, number> = matcher<Wide, number>('wide')
  .add({ a: 1, b: 2, c: 3 }, ({ a }) => a)
  .add({ d: 4, f: 1, h: 3 }, ({ a }) => a)
  .add({ g: 3, b: 1, e: 3 }, ({ a }) => a)
  .add({ b: 2, c: 4, d: 3 }, ({ a }) => a)
  .add({ e: 1, g: 4, a: 3 }, ({ a }) => a)
  .add({ h: 4, c: 3, f: 3 }, ({ a }) => a)
  .add({ c: 3, d: 3, e: 3 }, ({ a }) => a)
  .add({ f: 2, h: 2, b: 3 }, ({ a }) => a)
  .add({ a: 1, d: 2, g: 3 }, ({ a }) => a)
  .add({ d: 4, e: 1, f: 3 }, ({ a }) => a)
  .add({ g: 3, a: 1, c: 3 }, ({ a }) => a)
  .add({ b: 2, e: 4, h: 3 }, ({ a }) => a)
  .add({ e: 1, f: 4, g: 3 }, ({ a }) => a)
  .add({ h: 4, b: 3, d: 3 }, ({ a }) => a)
  .add({ c: 3, f: 3, a: 3 }, ({ a }) => a)
  .add({ f: 2, g: 2, h: 3 }, ({ a }) => a)
  .add({ a: 1, c: 2, e: 3 }, ({ a }) => a)
  .add({ d: 4, g: 1, b: 3 }, ({ a }) => a)
  .add({ g: 3, h: 1, a: 3 }, ({ a }) => a)
  .add({ b: 2, d: 4, f: 3 }, ({ a }) => a)
  .add({ e: 1, h: 4, c: 3 }, ({ a }) => a)
  .add({ h: 4, a: 3, b: 3 }, ({ a }) => a)
