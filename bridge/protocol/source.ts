// What the app's source says of one function. It holds names and positions, and never a literal.
import { array, boolean, count, nullable, object, optional, string, type Infer } from './shape.ts'

export const place = object({ file: string, line: count, column: count })

/** In the file of the row's own place. `uses` are the function's own variables that it names, and any timer. */
const code = { line: count, column: count, endLine: count, uses: array(string) }

/** An expression that gives a new object or function each time that it runs. */
const fresh = object({
  place,
  isFunction: boolean,
  uses: array(string),
  /** The variable that holds it. */
  variable: optional(string),
  /** The custom hook or other function that returns it. */
  returnedBy: optional(string),
})

const variable = object({
  ...code,
  name: string,
  isFunction: optional(boolean),
  /** It is declared in a callback, and not by the render itself. */
  nested: optional(boolean),
  /** It is used, but only in event handlers. */
  forHandlers: optional(boolean),
  /** What is called to make it, as `styled.span`. */
  callee: optional(string),
  /** Of a function: the states that it reads only to work out their own next value. */
  readsToSet: optional(array(string)),
})

/** A call of a hook, or of something that a hook returned. */
const call = object({
  ...code,
  /** As `useLocation` or `form.watch`. */
  name: string,
  arguments: count,
  /** It is given a function, or a `select` option. */
  selects: optional(boolean),
  /** The variables that take its result. */
  results: array(string),
  /** The keys that are read from its result. Missing where the whole result is used. */
  keys: optional(array(string)),
  /** Where its result is spread, which reads every key. */
  spread: optional(place),
  /** Of a state: its setter is also used outside effects. */
  setOutsideEffects: optional(boolean),
  /** Of an effect: it does no more than keep a value in a ref. */
  onlyFillsRef: optional(boolean),
})

const prop = object({
  ...code,
  name: string,
  fresh: optional(fresh),
  readsToSet: optional(array(string)),
})

const element = object({
  ...code,
  /** As `Row` or `Theme.Provider`. */
  tag: string,
  props: array(prop),
  /** Set for the element of a list: the variables that the list is made from. */
  list: optional(array(string)),
})

export const body = object({ variables: array(variable), calls: array(call), elements: array(element) })

/** A higher-order component around a component, as in `connect(select)(List)`. */
export const wrapper = object({
  name: string,
  /** Of its first argument. */
  place,
  /** A part of that function's result that is new each time. */
  fresh: optional(fresh),
})

/** How a component came to call one of React's hooks. */
export const hookCall = object({
  /** The hook that is called at the row's place. */
  name: string,
  /** The package of that hook, or `null` for one of React's or the app's. */
  from: nullable(string),
  /** The component's own call, which differs where a custom hook lies between. `owner` is the component's place, and `component` its name. */
  via: object({ hook: string, at: place, owner: optional(place), component: optional(string) }),
  /** Set if that call lies in a custom hook, which a minifier has inlined into the component: its name. */
  inlined: optional(string),
  /** The variable that holds the context which it reads. */
  context: optional(string),
  /** The entries of its dependency list. */
  dependencies: optional(array(object({ name: string, fresh: optional(fresh) }))),
})

/** Lines and columns count from 1. The original source where a map is found, else the script's address. */
export type Place = Infer<typeof place>
export type Fresh = Infer<typeof fresh>
export type SourceVariable = Infer<typeof variable>
export type SourceCall = Infer<typeof call>
export type SourceProp = Infer<typeof prop>
export type SourceElement = Infer<typeof element>
export type Body = Infer<typeof body>
export type Wrapper = Infer<typeof wrapper>
export type HookCall = Infer<typeof hookCall>
