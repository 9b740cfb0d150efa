import { boolean, count, nullable, number, object, optional, string } from './shape.ts'

const place = object({ file: string, line: count, column: count })

export const profileTables = {
  /** Where the processor's samples fell, costliest first. No agent sends this: `watchPage` makes it. */
  profile: object({
    id: count,
    /** `render` for a component's own work, or `effect`. */
    kind: string,
    /** Of a render: the id of its row in `components`. */
    component: optional(count),
    /** The component, or the component or hook that has the effect. */
    name: nullable(string),
    /** Where the component or the effect is written. */
    place: nullable(place),
    library: nullable(string),
    ms: number,
    /** Of a render: the samples in its updates. A pause of the machine adds time, but no samples. */
    samples: optional(count),
    /** The line of the component, its hook or the effect under which most of the time went. */
    line: optional(place),
    /** That line is in a `useMemo`, or in something else that React calls. */
    memoised: optional(boolean),
    /** The innermost function of the app that most of the time went through, or else the outermost of a library. */
    slow: optional(object({ name: nullable(string), place, library: nullable(string), ms: number })),
  }),
}
