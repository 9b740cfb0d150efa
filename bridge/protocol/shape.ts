/** A test of data that came from outside. Its TypeScript type is `Infer<typeof shape>`. */
export type Shape<Data> = (data: unknown) => data is Data
export type Infer<S> = S extends Shape<infer Data> ? Data : never

type Fields = Record<string, Shape<unknown>>
type OptionalKeys<F> = { [Key in keyof F]: undefined extends Infer<F[Key]> ? Key : never }[keyof F]
type Flat<T> = { [Key in keyof T]: T[Key] }
type InferFields<F> = Flat<
  { [Key in Exclude<keyof F, OptionalKeys<F>>]: Infer<F[Key]> } & {
    [Key in OptionalKeys<F>]?: Infer<F[Key]>
  }
>

export const string = (data: unknown): data is string => typeof data === 'string'
export const number = (data: unknown): data is number => Number.isFinite(data)
export const boolean = (data: unknown): data is boolean => typeof data === 'boolean'
/** An id, a size or an offset: a whole number from 0 up. */
export const count = (data: unknown): data is number => Number.isSafeInteger(data) && (data as number) >= 0
export const anything = (_data: unknown): _data is unknown => true

export const isRecord = (data: unknown): data is Record<string, unknown> =>
  typeof data === 'object' && data !== null && !Array.isArray(data)

/** One of these values. A set that a later release may add to is a `string` instead. */
/* @__NO_SIDE_EFFECTS__ */
export function literal<const Values extends readonly unknown[]>(...values: Values): Shape<Values[number]> {
  return (data): data is Values[number] => values.includes(data)
}

/* @__NO_SIDE_EFFECTS__ */
export function optional<Data>(shape: Shape<Data>): Shape<Data | undefined> {
  return (data) => data === undefined || shape(data)
}

/* @__NO_SIDE_EFFECTS__ */
export function nullable<Data>(shape: Shape<Data>): Shape<Data | null> {
  return (data) => data === null || shape(data)
}

/* @__NO_SIDE_EFFECTS__ */
export function union<Shapes extends Shape<unknown>[]>(...shapes: Shapes): Shape<Infer<Shapes[number]>> {
  return (data): data is Infer<Shapes[number]> => shapes.some((shape) => shape(data))
}

/* @__NO_SIDE_EFFECTS__ */
export function array<Item>(shape: Shape<Item>): Shape<Item[]> {
  return (data): data is Item[] => Array.isArray(data) && data.every((item) => shape(item))
}

/** Fields that are not named pass, because the other side may be a later release. */
/* @__NO_SIDE_EFFECTS__ */
export function object<F extends Fields>(fields: F): Shape<InferFields<F>> {
  const checks = Object.entries(fields)
  return (data): data is InferFields<F> => isRecord(data) && checks.every(([key, shape]) => shape(data[key]))
}
