import type { Library } from './library.ts'

export const tanstackQuery: Library = {
  names: /^(@tanstack\/(react-query|query-core)|tanstack-query)$/,
  narrow({ call, ownCall, changes }) {
    const spread = call?.spread ?? ownCall?.spread
    if (spread) {
      return {
        at: spread,
        wakesFor: 'each field of the result, such as `isFetching`, because a spread reads them all',
        remedy: 'name the fields that are needed in place of the spread, or pass the result on as it is',
      }
    }
    // A select narrows the data alone.
    return changes.length && !changes.some((path) => /(^|\.)data\b(?!Updated)/.test(path))
      ? { remedy: "read only the fields that it shows, or list them in notifyOnChangeProps, as in ['data']" }
      : { remedy: 'give the query a select that returns only what it shows' }
  },
  steady: () => ({ remedy: 'have select return plain data, which the query keeps while it is equal' }),
}
