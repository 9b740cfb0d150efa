export { rest } from './compile.ts'
export { matcher } from './matcher.ts'
export type { CaseTrace, Matcher, Trace } from './matcher-types.ts'
export type { Narrow } from './narrow-types.ts'
export type {
  AnyPattern,
  IsPattern,
  NotPattern,
  OneOfPattern,
  Pattern,
  RangePattern,
} from './pattern-types.ts'
export { any, is, not, oneOf, range } from './patterns.ts'
export { typeOf, type TypeName } from './type-of.ts'
