// How scripts and maps get from whoever may fetch them to whoever reads them.

/** The size limit of a script or a map. */
export const MOST_BYTES = 200_000_000
export const TOO_LARGE = `it is larger than the limit of ${MOST_BYTES / 1e6} MB`

export interface LoadedFile {
  text: string
  /** The response's `SourceMap` header. */
  mapHeader?: string
  /** Where it came from after a redirect, without the query. */
  redirectedTo?: string
}

/** Rejects with the cause, as "the server answered 404". Only `stacksMapped` asks for a `source`, by its path. */
export type Load = (address: string, kind: 'script' | 'map' | 'source') => Promise<LoadedFile>
