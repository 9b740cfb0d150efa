const PREFIX = 'storelens-panel:1:'

/** What the person chose last time. Storage may be blocked, or hold anything, so the fallback gives the type. */
export function recall<T extends string | number | boolean>(name: string, fallback: T): T {
  try {
    const value: unknown = JSON.parse(localStorage.getItem(PREFIX + name) ?? 'null')
    return typeof value === typeof fallback ? (value as T) : fallback
  } catch {
    return fallback
  }
}

export function remember(name: string, value: string | number | boolean): void {
  try {
    localStorage.setItem(PREFIX + name, JSON.stringify(value))
  } catch {
    // The choice still holds until the panel closes.
  }
}
