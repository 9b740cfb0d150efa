// Both operations err on the wide side: `Narrow` keeps all that might match, and `Without` all that might not.
import type { Callable, FieldOf, List, Primitive, Rest } from './pattern-types.ts'

interface Types {
  boolean: boolean
  number: number
  bigint: bigint
  string: string
  function: Callable
  array: List
  date: Date
  regexp: RegExp
  object: object
  error: Error
  symbol: symbol
  null: null
  undefined: undefined
}
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- Only `any` admits a guard over every parameter type.
type Guard<Type> = (value: any) => value is Type
type NotPlain = Callable | List | Date | RegExp | Error

type Only<Value, Type> = Value extends Type
  ? Value
  : Type extends Value
    ? Type
    : Value extends Primitive
      ? Type extends Primitive
        ? Value & Type
        : never
      : never

/** A type guard may also prove that an object has more than its type says. */
type Guarded<Value, Type> = [Only<Value, Type>] extends [never] ? Value & Type : Only<Value, Type>

type AnyNever<Fields> = { [Key in keyof Fields]-?: [Fields[Key]] extends [never] ? Key : never }[keyof Fields]
type Flat<Value> = { [Key in keyof Value]: Value[Key] }

/** The part of `Value` that the pattern `P` can match: the type of a handler's argument. */
export type Narrow<Value, P> = P extends { '~meaning': infer Meaning }
  ? NarrowBuiltIn<Value, Meaning>
  : P extends Guard<infer Type>
    ? Guarded<Value, Type>
    : P extends Callable
      ? Value
      : P extends RegExp
        ? Only<Value, string>
        : P extends Primitive | Date
          ? Only<Value, P>
          : P extends List
            ? NarrowList<Only<Value, List>, P>
            : NarrowObject<Only<Value, object>, P>

type NarrowBuiltIn<Value, Meaning> = Meaning extends { is: infer Name extends keyof Types }
  ? Name extends 'object'
    ? Exclude<Only<Value, object>, NotPlain>
    : Only<Value, Types[Name]>
  : Meaning extends { oneOf: infer Patterns extends List }
    ? Narrow<Value, Patterns[number]>
    : Meaning extends { not: infer Inner }
      ? Without<Value, Inner>
      : Meaning extends { range: true }
        ? Only<Value, number>
        : Value

type NarrowObject<Value, P> = Value extends Callable
  ? never
  : { -readonly [Key in keyof P]: Narrow<FieldOf<Value, Key>, P[Key]> } extends infer Fields
    ? [AnyNever<Fields>] extends [never]
      ? Value extends Pick<Fields, keyof Fields>
        ? Value
        : Flat<Value> extends Exclude<Value, List>
          ? Flat<Omit<Value, keyof Fields> & Fields>
          : Value & Fields
      : never
    : never

type Prepend<Head, Tail> = [Head] extends [never] ? never : Tail extends List ? [Head, ...Tail] : never

/** A list as its two shapes: empty, or a first element and the others. */
type Unfold<Value> = Value extends readonly [] | readonly [unknown, ...List]
  ? Value
  : Value extends readonly [(infer Head)?, ...infer Tail]
    ? [] extends Value
      ? [] | [number extends Value['length'] ? Value[number] : Head | undefined, ...Tail]
      : Value extends List
        ? [Value[number], ...Value[number][]]
        : never
    : Value extends List
      ? [Value[number], ...Value[number][]]
      : never

type NarrowList<Value, P> = P extends readonly [Rest]
  ? Value
  : P extends readonly []
    ? Extract<Unfold<Value>, readonly []>
    : P extends readonly [infer First, ...infer Others]
      ? NarrowElements<Unfold<Value>, First, Others>
      : Value

type NarrowElements<Value, First, Others> = Value extends readonly [infer Head, ...infer Tail]
  ? Prepend<Narrow<Head, First>, NarrowList<Tail, Others>>
  : never

type IsUnion<Type, Whole = Type> = Type extends unknown ? ([Whole] extends [Type] ? false : true) : never

/** Whether a primitive type has one value. A pattern of type `string` is some string, and covers none for sure. */
type IsLiteral<P> = P extends string | number | symbol
  ? Record<never, never> extends Record<P, 1>
    ? false
    : true
  : bigint extends P
    ? false
    : true

/** What is left of `Value` when the pattern `P` has taken all that it is sure to match. */
export type Without<Value, P> =
  true extends IsUnion<P>
    ? Value
    : P extends { '~meaning': infer Meaning }
      ? WithoutBuiltIn<Value, Meaning>
      : P extends Guard<infer Type>
        ? Exclude<Value, Type>
        : P extends Callable | RegExp | Date
          ? Value
          : P extends Primitive
            ? IsLiteral<P> extends true
              ? Exclude<Value, P>
              : Value
            : WithoutShape<Value, P>

type WithoutBuiltIn<Value, Meaning> = Meaning extends { is: infer Name extends keyof Types }
  ? Name extends 'object'
    ? Exclude<Value, object> | Extract<Value, NotPlain>
    : Exclude<Value, Types[Name]>
  : Meaning extends { oneOf: infer Patterns }
    ? WithoutAll<Value, Patterns>
    : Meaning extends { not: infer Inner }
      ? Narrow<Value, Inner>
      : Meaning extends { any: true }
        ? never
        : Value

export type WithoutAll<Value, Patterns> = Patterns extends readonly [infer First, ...infer Others]
  ? WithoutAll<Without<Value, First>, Others>
  : Value

type WithoutShape<Value, P> = Value extends object
  ? [Narrow<Value, P>] extends [never]
    ? Value
    : P extends List
      ? Value extends List
        ? WithoutList<Value, P>
        : Value
      : // A value is left when at least one of its fields is.
        { [Key in keyof P]-?: WithField<Value, Key, Without<FieldOf<Value, Key>, P[Key]>> }[keyof P]
  : Value

type WithField<Value, Key extends PropertyKey, Field> = [Field] extends [never]
  ? never
  : [FieldOf<Value, Key>] extends [Field]
    ? Value
    : Flat<Omit<Value, Key> & Record<Key, Field>>

type WithoutList<Value, P> = P extends readonly [Rest]
  ? never
  : P extends readonly []
    ? Exclude<Unfold<Value>, readonly []>
    : P extends readonly [infer First, ...infer Others]
      ? WithoutElements<Unfold<Value>, First, Others>
      : Value

type WithoutElements<Value, First, Others> = Value extends readonly [infer Head, ...infer Tail]
  ? Prepend<Without<Head, First>, Tail> | Prepend<Narrow<Head, First>, WithoutList<Tail, Others>>
  : Value
