import type { rest } from './compile.ts'
import type { TypeName } from './type-of.ts'

/** A built-in pattern is a predicate. Its `Meaning` exists only for the compiler, which narrows by it. */
export interface BuiltIn<Meaning, Value = unknown> {
  (value: Value): boolean
  readonly '~meaning': Meaning
}

/** The type of `any`. */
export type AnyPattern = BuiltIn<{ any: true }>
/** The type of `is.string` and its siblings. */
export type IsPattern<Name extends TypeName> = BuiltIn<{ is: Name }>
/** What `range` returns. */
export type RangePattern = BuiltIn<{ range: true }>
/** What `oneOf` returns. */
export type OneOfPattern<Value, Patterns> = BuiltIn<{ oneOf: Patterns }, Value>
/** What `not` returns. */
export type NotPattern<Value, Inner> = BuiltIn<{ not: Inner }, Value>

export type Rest = typeof rest
export type Primitive = string | number | boolean | bigint | symbol | null | undefined
export type Callable = (...args: never) => unknown
export type List = readonly unknown[]

type LoosePattern =
  | Primitive
  | RegExp
  | Date
  | ((value: unknown) => unknown)
  | readonly LoosePattern[]
  | { readonly [key: string]: LoosePattern }

type KeysOfAll<Value> = Value extends unknown ? keyof Value : never

/** A key that a member of a union lacks reads as `undefined`. */
export type FieldOf<Value, Key> = Value extends unknown
  ? Key extends keyof Value
    ? Value[Key]
    : object extends Required<Value>
      ? unknown
      : undefined
  : never

type ObjectPattern<Value> = [Value] extends [never]
  ? never
  : { readonly [Key in KeysOfAll<Value>]?: Pattern<FieldOf<Value, Key>> }

type TuplePattern<Value> = { readonly [Index in keyof Value]: Pattern<Value[Index]> }
type Prefixes<Tuple> = Tuple extends readonly [...infer Front, unknown]
  ? Tuple | Prefixes<Front>
  : readonly []
type OpenTuple<Front> = Front extends List ? readonly [...TuplePattern<Front>, Rest] : never

type ArrayPattern<Value> = Value extends List
  ? number extends Value['length']
    ? | readonly (Pattern<Value[number]> | Rest)[]
      | { readonly length: Pattern<number>; readonly 0?: undefined }
    : TuplePattern<Value> | OpenTuple<Prefixes<Required<Value>>>
  : never

/** All that can be matched against a `Value`. */
export type Pattern<Value = unknown> = unknown extends Value
  ? LoosePattern
  : | Extract<Value, Primitive | Date>
    | ((value: Value) => unknown)
    | ([Extract<Value, string>] extends [never] ? never : RegExp)
    | ArrayPattern<Value>
    | ObjectPattern<Exclude<Value, Primitive | List | Callable | Date>>
