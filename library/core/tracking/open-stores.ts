/** A store with writes that are not committed yet. */
export interface OpenStore {
  flush(): void
  /** Takes in what the app has done, through its own variables, to the objects that it has just assigned. */
  catchUp(): void
}

/** The stores that are in the middle of a synchronous action, which may write to another store. */
export const midAction = new Set<OpenStore>()

/** The stores whose writes through `state`, or after an `await`, wait for a microtask. */
export const uncommitted = new Set<OpenStore>()

export function flushStores(): void {
  for (const store of uncommitted) store.flush()
}
