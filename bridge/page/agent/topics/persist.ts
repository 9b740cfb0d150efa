import { diff, shareEqual, type Patch } from '../../../../library/probe/data.ts'
import type { PersistPart, StoredEntry } from '../../../../library/probe/persist.ts'
import type { Topic } from '../types.ts'
import { followParts } from './follow-parts.ts'

const DIFFERENCES = 100
/** Reading a key parses all of it, so a key that keeps changing is read this often at most. */
const READ_MS = 500

/** Kept, because the panel can open a value only while something holds it. */
interface Reading {
  stored?: StoredEntry
  backups: StoredEntry[]
  live?: unknown
  differences: Patch[]
  unreadable?: string
}

export const reportPersist: Topic = (agent) => {
  let readings = new WeakMap<PersistPart, Reading>()
  let fresh = new WeakSet<PersistPart>()
  const resting = new WeakSet<PersistPart>()
  const reason = (error: unknown): string =>
    agent.text(error instanceof Error ? error.message : String(error))

  async function read(part: PersistPart): Promise<void> {
    const reading: Reading = { backups: [], differences: [] }
    fresh.add(part)
    resting.add(part)
    try {
      const stored = (reading.stored = await part.read())
      reading.backups = (await part.backups?.()) ?? []
      const live = (reading.live = part.live?.())
      if (live && stored?.value) {
        const value = shareEqual(live, stored.value)
        reading.stored = { ...stored, value }
        reading.differences = diff(value, live)
      }
    } catch (error) {
      reading.unreadable = reason(error)
    }
    readings.set(part, reading)
    touch(part)
    setTimeout(() => {
      resting.delete(part)
      if (!fresh.has(part)) touch(part)
    }, READ_MS)
  }

  const { touch, find } = followParts(agent, 'persist', 'persisted', (part) => {
    if (!fresh.has(part) && !resting.has(part)) read(part)
    const { store, history = false } = part
    const { status, error, pending = false } = part.status()
    const reading = readings.get(part)
    const encode = (state: unknown) =>
      state === undefined || history ? undefined : agent.encode(state, { store, path: [] })
    const entry = ({ key, value, problem, ...facts }: StoredEntry) => ({
      ...facts,
      value: encode(value),
      key: agent.text(key),
      problem: problem && agent.text(problem),
    })
    return {
      // First, so that the secrets in the values are known when the texts are checked for them.
      contents: reading && {
        stored: reading.stored && entry(reading.stored),
        backups: reading.backups.map(entry),
        live: encode(reading.live),
        differences: reading.differences
          .slice(0, DIFFERENCES)
          .map((patch) => agent.encodePatch(patch, store)),
        differenceCount: reading.differences.length,
        unreadable: reading.unreadable,
      },
      store: agent.idOf(store),
      key: agent.text(part.key),
      storage: agent.text(part.storage),
      paths: part.paths.map((path) => agent.path(path, store)),
      history,
      status,
      error: error === undefined ? undefined : reason(error),
      pending,
      canFlush: !!part.flush,
    }
  })

  function outdate(part: PersistPart): void {
    fresh.delete(part)
    touch(part)
  }
  agent.on('persist', ({ part }) => outdate(part))
  agent.whileConnected(() => {
    const onStorage = ({ key }: StorageEvent): void =>
      agent.parts('persist').forEach((part) => (key ?? part.key) === part.key && outdate(part))
    globalThis.addEventListener?.('storage', onStorage)
    return () => {
      globalThis.removeEventListener?.('storage', onStorage)
      readings = new WeakMap()
      fresh = new WeakSet()
    }
  })

  agent.command('persist.read', ({ id }) => read(find(id)))
  for (const name of ['flush', 'clear'] as const) {
    agent.command(`persist.${name}`, async ({ id }) => {
      const part = find(id)
      await part[name]?.()
      await read(part)
    })
  }
}
