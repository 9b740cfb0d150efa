// A path is checked by following it, never by listing every path of the state, so a recursive state type costs nothing.

/** A path: `'items[0].qty'`, `'items.0.qty'` or `['items', 0, 'qty']`. */
export type PathInput = string | readonly unknown[]

type Dotted<Text extends string> = Text extends `${infer Head}[${infer Index}]${infer Tail}`
  ? `${Head}.${Index extends `"${infer Quoted}"` ? Quoted : Index}${Dotted<Tail>}`
  : Text
type Split<Text extends string> = Text extends `${infer Head}.${infer Tail}` ? [Head, ...Split<Tail>] : [Text]
type Segments<P> = P extends string ? Split<Dotted<P>> : P

interface Missing {
  'storelens: no such path': true
}
type AsNumber<Key> = Key extends number
  ? Key
  : Key extends `${infer Index extends number}`
    ? Index
    : Key extends `${number}`
      ? number
      : never

/** `Absent` is what a step adds to the type when its value may not be there. */
type Step<Value, Key, Absent> = unknown extends Value
  ? unknown
  : Value extends null | undefined
    ? Absent
    : Value extends ReadonlyMap<infer MapKey, infer Entry>
      ? [Extract<Key | AsNumber<Key>, MapKey>] extends [never]
        ? Missing
        : Entry | Absent
      : Value extends readonly unknown[]
        ? Key extends 'length'
          ? number
          : [AsNumber<Key>] extends [never]
            ? Missing
            : Value[AsNumber<Key>] | (number extends Value['length'] ? Absent : never)
        : Value extends ReadonlySet<unknown> | Date
          ? Missing
          : Value extends object
            ? Property<Value, Key extends keyof Value ? Key : AsNumber<Key>, Absent>
            : Missing

type Property<Value, Key, Absent> = [Key] extends [never]
  ? Missing
  : Key extends keyof Value
    ? Value[Key] | (string extends keyof Value ? Absent : number extends keyof Value ? Absent : never)
    : Missing

/** A key that only some members of a union have is a valid step that may find nothing. */
type Found<Result, Absent> = unknown extends Result
  ? unknown
  : Missing extends Result
    ? [Exclude<Result, Missing | undefined>] extends [never]
      ? Missing
      : Exclude<Result, Missing> | Absent
    : Result

type Follow<Value, Keys, Absent> = Keys extends readonly [infer Key, ...infer Rest]
  ? Found<Step<Value, Key, Absent>, Absent> extends infer Next
    ? [Next] extends [Missing]
      ? Missing
      : Follow<Next, Rest, Absent>
    : never
  : Keys extends readonly []
    ? Value
    : unknown

/** The type at a path. A path that is only known at run time gives `unknown`. */
export type ValueAt<State, P, Absent = undefined> = string extends P
  ? unknown
  : object extends Required<State>
    ? unknown
    : Segments<P> extends readonly [infer Key extends keyof State]
      ? // Said directly, this also holds for a key whose type is a type parameter.
        Property<State, Key, Absent>
      : Follow<State, Segments<P>, Absent>

type IsMissing<State, P> = P extends unknown ? ([ValueAt<State, P>] extends [Missing] ? true : false) : never

/** The names that can follow a value in a path. A list, a Map and a record have none to suggest. */
type NextSteps<Value> = Value extends
  readonly unknown[] | ReadonlyMap<unknown, unknown> | ReadonlySet<unknown> | Date
  ? never
  : Value extends object
    ? string extends keyof Value
      ? never
      : keyof Value & string
    : never

/** The paths nearest to a wrong one: as much of it as is right, with each key that can come next. */
type Nearest<State, Rest, Right extends string = ''> = Rest extends `${infer Head}.${infer Tail}`
  ? true extends IsMissing<State, `${Right}${Head}`>
    ? After<State, Right>
    : Nearest<State, Tail, `${Right}${Head}.`>
  : After<State, Right>

type After<State, Right extends string> = Right extends `${infer Parent}.`
  ? [NextSteps<ValueAt<State, Parent>>] extends [never]
    ? Parent
    : `${Right}${NextSteps<ValueAt<State, Parent>>}`
  : keyof State & string

/** `P` if the state has that path. Otherwise the nearest paths that it has, so that the call fails and names them. */
export type CheckedPath<State, P> = true extends IsMissing<State, P> ? Nearest<State, P> : P

/** The type of an option named `paths`. */
export type CheckedPaths<State, Paths extends readonly PathInput[]> = {
  readonly [Index in keyof Paths]: CheckedPath<State, Paths[Index]>
}

/**
 * TypeScript cannot follow a path into a type parameter. Matched against this, one gives its constraint as `Known`,
 * so each function that takes a path has an overload with it.
 */
export type Constraint<Known> = { [Key in keyof Known]: Known[Key] }

/** A store, by its state. */
export interface WithState<Known> {
  getInitialState(): Constraint<Known>
}

/** A store, by its state and its computed values. */
export interface WithValues<Known> {
  state: Constraint<Known>
  getInitialState(): unknown
}
