/** A synchronous storage that shows its entries and counts its writes. */
export function memoryStorage(entries: Record<string, string> = {}) {
  const storage = {
    entries,
    writes: 0,
    getItem: (key: string) => entries[key] ?? null,
    setItem(key: string, text: string) {
      storage.writes++
      entries[key] = text
    },
    removeItem: (key: string) => void delete entries[key],
  }
  return storage
}

/** An async storage whose calls take effect only when the test lets them, in any order. */
export function heldStorage(entries: Record<string, string> = {}) {
  const inner = memoryStorage(entries)
  const calls: (() => void)[] = []
  const hold =
    <Args extends unknown[], Result>(method: (...args: Args) => Result) =>
    (...args: Args) =>
      new Promise<Result>((resolve) => calls.push(() => resolve(method(...args))))
  return {
    entries,
    calls,
    getItem: hold(inner.getItem),
    setItem: hold(inner.setItem),
    removeItem: hold(inner.removeItem),
    /** Finishes calls, newest first, until no more come. */
    async finish(most = Infinity) {
      for (await settled(); calls.length && most--; await settled()) calls.pop()!()
    },
  }
}

const { setImmediate } = globalThis
export const settled = () => new Promise((resolve) => setImmediate(resolve))
