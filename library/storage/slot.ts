import { OBJECT, kindOf } from '../core/data/container.ts'
import type { Keys } from '../core/data/path.ts'
import { hasDevtools, register, report } from '../probe/probe.ts'
import type { StorePart } from '../probe/types.ts'
import { partOf } from './devtools-part.ts'
import { decode, encode, newerError, type Contents, type Stored } from './format.ts'
import { onServer } from './on-server.ts'
import { watchPageExit } from './page-exit.ts'
import { createQueue, type Routine } from './routine.ts'
import {
  NO_STORAGE,
  backUp,
  defaultStorage,
  readBackups,
  readText,
  type StringStorage,
} from './string-storage.ts'

/** The state of a `persist` handle. */
export interface PersistState {
  readonly status: 'loading' | 'ready' | 'error'
  /** Why the last read or write failed. The next write that succeeds clears it. */
  readonly error: Error | undefined
}

/** The store that a slot serves. */
export interface SlotOwner {
  readonly part: StorePart
  /** Commits the writes that wait, which may mark the slot dirty. */
  flush(): void
}

export const LOADING: PersistState = { status: 'loading', error: undefined }

export interface SlotOptions {
  /** Where the slot shows how it is doing. It starts as `LOADING`. */
  signal: { getState(): PersistState; set(state: PersistState): void }
  key: string
  paths: readonly Keys[]
  history?: boolean
  storage?: StringStorage
  version?: number
  migrate?(state: never, fromVersion: number): unknown
  ttl?: number
  delayMs?: number
  onError?(error: Error): void
  /**
   * Takes what was stored into the app. `unusable` says that the key holds a text, but none that can be restored.
   * Returns the error of a change that could not be kept.
   */
  restore(stored: Stored | undefined, unusable: boolean): Error | undefined | void
  /**
   * What to write, given what the key holds now, or whether it is `absent`. It gets its own earlier results back as the
   * same objects.
   */
  compose(stored: Contents | undefined, absent: boolean): Contents
  /** Returns the error of a write that left something out. */
  saved?(contents: Contents): Error | undefined
  cleared?(): void
  /** Throws for a stored state that `restore` could not use. */
  check?(state: object): void
  live?(): unknown
}

/** A text and what it holds. With no contents, the text is safe to overwrite. */
interface Version {
  text: string | null
  contents?: Contents
}

const failure = (what: string, cause: unknown): Error =>
  new Error(`storelens: ${what}: ${String(cause).replace(/^Error: /, '')}`, { cause })

/** Keeps one key of a storage: one call at a time, one write for a burst, and never over text that is not understood. */
export function openSlot(owner: SlotOwner, options: SlotOptions) {
  const { signal, key, version = 0, ttl = Infinity, delayMs = 50 } = options
  const storage = (): StringStorage => options.storage ?? defaultStorage()
  const queue = createQueue()
  /** What the key held when it was last read or written, and the last text that may have got there. */
  let known: Version | undefined
  let attempt: Version | undefined
  let firstText: string | null | undefined
  let timer: ReturnType<typeof setTimeout> | undefined
  let clears = 0
  let dirty = false
  let closing = false
  let slowReads = false
  /** Until `read` is called, only `flush`, `stop` and the end of the page write. */
  let started = false
  const isIdle = onServer() && storage() === NO_STORAGE

  function settle(error?: Error): Error | undefined {
    const { status, error: previous } = signal.getState()
    const next = error ? 'error' : started ? 'ready' : 'loading'
    if (status !== next || error !== previous) signal.set({ status: next, error })
    report?.({ type: 'persist', part })
    try {
      if (error) options.onError?.(error)
    } catch (thrown) {
      console.error(thrown)
    }
    return error
  }

  const expired = (stored: Stored): boolean => Date.now() >= (stored.savedAt ?? Infinity) + ttl
  const isNewer = (stored: Stored): boolean => !!stored.laterFormat || stored.version > version

  function* migrated(stored: Stored): Routine<Stored> {
    if (isNewer(stored)) throw newerError(stored, version)
    options.check?.(stored.state)
    if (stored.version === version) return stored
    if (!options.migrate)
      throw new Error(`it has version ${stored.version}, and there is no migrate to ${version}`)
    const state = yield options.migrate(stored.state as never, stored.version)
    if (kindOf(state) !== OBJECT) throw new Error('migrate has to return the new state')
    return { ...stored, state: state as object }
  }

  /** Throws where the storage fails, and returns the error where the text is of no use. */
  function* load(clearsBefore: number): Routine<Error | undefined> {
    const text = yield* readText(storage(), key)
    let stored: Stored | undefined
    let error: Error | undefined
    try {
      const found = text === null ? undefined : decode(text)
      if (found && (isNewer(found) || !expired(found))) stored = yield* migrated(found)
    } catch (cause) {
      error = failure(`"${key}" was not restored, and its text is kept`, cause)
    }
    if (clears !== clearsBefore) return
    // A text that has come since the first read may be a newer app's. The next write decides what becomes of it.
    const isLeftAlone = error && firstText !== undefined
    if (!isLeftAlone) firstText = text
    if (!error) known = { text, contents: stored }
    const unmerged = options.restore(stored, !!error)
    if (stored && stored.version !== version) markDirty()
    if (text === null || stored || isLeftAlone) return unmerged ?? error
    try {
      yield* error ? backUp(storage(), key, text) : remove(key)
      known = { text }
    } catch {
      // The text stays in place, and the next write tries again.
    }
    return error
  }

  function* remove(name: string): Routine {
    yield storage().removeItem(name)
  }

  /** Finds out what the key holds, which another tab may have changed. */
  function* refresh(): Routine<Version> {
    const text = yield* readText(storage(), key)
    const ours = [known, attempt].find((candidate) => candidate?.text === text)
    if (ours || text === null) return (known = ours ?? { text })
    let stored: Stored | undefined
    try {
      stored = decode(text)
    } catch {
      // It is backed up below.
    }
    if (stored && isNewer(stored)) {
      if (text !== firstText) throw newerError(stored, version)
    } else if (stored && text !== firstText && stored.version === version) {
      return (known = { text, contents: expired(stored) ? undefined : stored })
    }
    yield* backUp(storage(), key, text)
    return (known = { text })
  }

  function compose(current: Version) {
    const contents = options.compose(current.contents, current.text === null)
    return (attempt = { contents, text: encode({ ...contents, version, savedAt: Date.now() }) })
  }

  /** A write that was queued before a `clear` leaves what has changed since to one that comes after it. */
  function* save(clearsBefore = clears): Routine<Error | undefined> {
    if (!dirty || clears !== clearsBefore) return
    try {
      const error = firstText === undefined && (yield* load(clears))
      if (error) settle(error)
      for (;;) {
        const current = yield* refresh()
        if (clears !== clearsBefore) return
        const next = compose(current)
        dirty = false
        const target = storage()
        if (typeof target.replaceItem !== 'function') yield target.setItem(key, next.text)
        else if (!(yield target.replaceItem(key, current.text, next.text))) continue
        known = next
        return settle(options.saved?.(next.contents))
      }
    } catch (cause) {
      dirty ||= clears === clearsBefore
      return settle(failure(`could not save "${key}"`, cause))
    }
  }

  function saveNow(): ReturnType<typeof queue.add<Error | undefined>> {
    owner.flush()
    clearTimeout(timer)
    timer = undefined
    return queue.add(save())
  }

  /** A closing page gets no answer from a slow storage, so it writes on top of what it last knew. */
  function saveBeforeClosing(): void {
    owner.flush()
    if (!known || !(queue.busy() || (slowReads && dirty))) return void saveNow()
    if (!dirty && (!attempt || attempt === known)) return
    let written: unknown
    try {
      written = storage().setItem(key, compose(known).text)
    } catch {
      // If the page lives on, the ordinary write below reports it.
    }
    const settled = Promise.resolve(written).catch(() => {})
    queue.add(
      (function* () {
        yield settled
        dirty = true
        yield* save()
      })(),
    )
  }

  function markDirty(): void {
    if (isIdle) return
    const wasDirty = dirty
    dirty = true
    if (!wasDirty) report?.({ type: 'persist', part })
    // The app's own `pagehide` listener may write after ours has run, when no timer fires any more.
    if (closing) queueMicrotask(saveBeforeClosing)
    else if (started) timer ??= setTimeout(saveNow, delayMs)
  }

  /** Rejects with the error, but only for a caller who waits: `error` and `onError` have it too. */
  function outcome(result: Error | undefined | Promise<Error | undefined>): Promise<void> {
    const done = Promise.resolve(result).then((error) => error && Promise.reject(error))
    done.catch(() => {})
    return done
  }

  function* guarded(what: string, routine: Routine<Error | undefined | void>): Routine<Error | undefined> {
    try {
      return settle((yield* routine) as Error | undefined)
    } catch (cause) {
      return settle(failure(`could not ${what} "${key}"`, cause))
    }
  }

  function* erase(): Routine {
    yield* remove(key)
    known = { text: null }
    attempt = undefined
    options.cleared?.()
    for (const [name] of (yield* readBackups(storage(), key)).reverse()) yield* remove(name)
  }

  const flush = (): Promise<void> => outcome(saveNow())

  function clear(): Promise<void> {
    owner.flush()
    clears++
    dirty = false
    firstText ??= null
    return outcome(queue.add(guarded('clear', erase())))
  }

  const status = () => ({ ...signal.getState(), pending: dirty })
  const part = (hasDevtools && partOf(options, { store: owner.part, status, flush, clear }))!
  const stops = [watchPageExit(saveNow, (isClosing) => (closing = isClosing) && saveBeforeClosing())]
  if (hasDevtools) stops.push(register(part))
  if (typeof options.storage?.watchItem === 'function') {
    const follow = (): unknown => Promise.resolve(queue.add(refresh())).catch(() => {})
    stops.push(options.storage.watchItem(key, () => known && follow()))
  }

  return {
    markDirty,
    flush,
    clear,
    /** Reads the key and restores it. It gives a promise only where the storage or the migration is async. */
    read(): void | Promise<void> {
      started = true
      if (dirty) markDirty()
      const loaded = queue.add(guarded('read', load(clears)))
      slowReads = loaded instanceof Promise
      if (loaded instanceof Promise) return loaded.then(() => {})
    },
    stop(): void {
      saveNow()
      for (const stop of stops) stop()
    },
  }
}
