import type { Outlet } from '../foreign-store.ts'
import type { Handle } from '../hook-source.ts'
import type { Sighting } from '../../react/store-sightings.ts'

/** A store that is followed for as long as a component uses it. */
export interface Found {
  /** A hook has begun or ceased to use it. */
  addUser?(sighting: Sighting): void
  removeUser?(sighting: Sighting): void
  /** A user has rendered. */
  see?(sighting: Sighting): void
  /** A commit or a scan is over. */
  settle?(): void
  /** Whether it has turned out to be listed by a middleware or by `inspect`. */
  isListedElsewhere?(): boolean
  dispose(): void
}

/** What the finder offers to each library's part. */
export interface Finding {
  readonly outlet: Outlet
  /** Whether a store that announced itself is the one behind this handle or this `subscribe`. */
  isAnnounced(handle: Handle | undefined, subscribe: unknown): boolean
  /** Whether jotai-devtools reports this atom, or this whole store. */
  isConnected(atomOrStore: object): boolean
  /** Whether `redact` hides each key of this name. */
  hides(name: string): boolean
}
