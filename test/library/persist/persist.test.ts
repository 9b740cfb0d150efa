import { createScope, createStore } from 'storelens'
import { indexedDBStorage, persist } from 'storelens/persist'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { createStore as createZustand } from 'zustand'
import { createJSONStorage, persist as zustandPersist } from 'zustand/middleware'
import { coreOf } from '../../../library/core/store/store-core.ts'
import { heldStorage, memoryStorage, settled } from './memory-storage.ts'

const KEY = 'storelens:app'
const initial = { items: [], note: '', user: { name: 'guest', token: '' } }

/** One visit to the app. */
function visit(storage, options = {}, state: any = initial) {
  const store = createStore('app', { state })
  const errors: Error[] = []
  const saved = persist(store, { storage, onError: (error) => errors.push(error), ...options })
  return { store, saved, errors }
}

async function stored(change, options = {}, state: any = initial) {
  const storage = memoryStorage()
  const { store, saved } = visit(storage, options, state)
  store.update(change)
  await saved.flush()
  return storage
}

afterEach(() => vi.useRealTimers())

describe('restoring', () => {
  test('a synchronous storage is restored before persist returns, as one change that is not written back', async () => {
    const storage = await stored((state) => state.items.push('tea'))
    const store = createStore('app', { state: initial })
    const origins: string[] = []
    store.onChange((change) => origins.push(change.origin))
    const saved = persist(store, { storage })
    expect(store.getState()).toEqual({ ...initial, items: ['tea'] })
    expect(saved.getState()).toEqual({ status: 'ready', error: undefined })
    await saved.flush()
    expect(origins).toEqual(['persist'])
    expect(storage.writes).toBe(1)
  })

  test('values come back as they were', async () => {
    const cycle: any = { name: 'loop' }
    cycle.self = cycle
    const value = {
      date: new Date(5),
      invalid: new Date(NaN),
      map: new Map<unknown, unknown>([[1, new Set([2n])]]),
      nothing: undefined,
      numbers: [NaN, -0, Infinity],
      pattern: /a/gi,
      text: '"\\\u2028\ud800😀',
      cycle,
    }
    const storage = await stored((state) => (state.note = value))
    expect(visit(storage).store.getState().note).toStrictEqual(value)
  })

  test('a key named __proto__ is stored as data, and changes no prototype', async () => {
    const storage = await stored((state) => (state.note = JSON.parse('{"__proto__":{"polluted":1}}')))
    const { note } = visit(storage).store.getState()
    expect(Object.keys(note)).toEqual(['__proto__'])
    expect(note.polluted).toBeUndefined()

    const foreign = memoryStorage({ [KEY]: '{"state":{"user":{"__proto__":{"polluted":1}}},"version":0}' })
    expect(visit(foreign).store.getState().user.polluted).toBeUndefined()
    expect(({} as any).polluted).toBeUndefined()
  })

  test('nested paths store nothing else, and leave their siblings alone', async () => {
    const options = { paths: ['user.name'] }
    const storage = await stored((state) => (state.user = { name: 'Ada', token: 'secret' }), options)
    expect(storage.entries[KEY]).not.toContain('secret')
    expect(visit(storage, options).store.getState().user).toEqual({ name: 'Ada', token: '' })
  })

  test('a parent of a persisted path that became null comes back as null', async () => {
    const options = { paths: ['user.name'] }
    const storage = await stored((state) => (state.user = null), options)
    expect(visit(storage, options).store.getState().user).toBeNull()
  })

  test('a key that the app gained has its default, and deleted entries stay deleted', async () => {
    const before = {
      look: { theme: 'light' },
      tags: { work: 1, home: 2 },
      byId: new Map([[1, 'a']]),
      list: [1],
    }
    const storage = await stored(
      (state) => {
        state.look.theme = 'dark'
        delete state.tags.work
        state.byId.delete(1)
        state.list.pop()
      },
      {},
      before,
    )
    const after = { ...before, look: { theme: 'light', font: { size: 12 } }, fresh: true }
    const expected = {
      look: { theme: 'dark', font: { size: 12 } },
      tags: { home: 2 },
      byId: new Map(),
      list: [],
    }
    const { store, saved } = visit(storage, {}, after)
    expect(store.getState()).toEqual({ ...expected, fresh: true })
    store.set('fresh', false)
    await saved.flush()
    expect(visit(storage, {}, after).store.getState()).toEqual({ ...expected, fresh: false })
  })

  test("what zustand's persist wrote is read, migrated, and not touched until something changes", () => {
    const storage = memoryStorage()
    const options = { name: KEY, version: 2, storage: createJSONStorage(() => storage) }
    createZustand(zustandPersist(() => ({ items: ['tea'] }), options)).setState({ items: ['milk'] })
    const text = storage.entries[KEY]
    const same = visit(storage, { version: 2 })
    expect(same.store.getState()).toEqual({ ...initial, items: ['milk'] })
    same.saved.stop()
    expect(storage.entries[KEY]).toBe(text)
    const migrate = (state, from) => ({ note: `${state.items} from ${from}` })
    expect(visit(storage, { version: 3, migrate }).store.getState().note).toBe('milk from 2')
  })

  test('an async migration runs once, and writes made meanwhile survive', async () => {
    const storage = await stored((state) => (state.note = 'old'))
    const migrate = vi.fn(async (state) => ({ ...state, note: state.note.toUpperCase() }))
    const { store, saved } = visit(storage, { version: 1, migrate })
    expect(saved.getState().status).toBe('loading')
    store.set('user.name', 'Ada')
    await saved.flush()
    const expected = { note: 'OLD', user: { name: 'Ada' } }
    expect(store.getState()).toMatchObject(expected)
    expect(visit(storage, { version: 1, migrate }).store.getState()).toMatchObject(expected)
    expect(migrate).toHaveBeenCalledTimes(1)
  })

  test('an expired state is removed and not restored', async () => {
    vi.useFakeTimers()
    const storage = await stored((state) => (state.note = 'soon gone'))
    vi.advanceTimersByTime(999)
    expect(visit(storage, { ttl: 1000 }).store.getState().note).toBe('soon gone')
    vi.advanceTimersByTime(1)
    const { store, errors } = visit(storage, { ttl: 1000 })
    expect([store.getState(), errors, storage.entries]).toEqual([initial, [], {}])
  })

  test('a write made while storage is still loading survives, and so does the rest', async () => {
    const { entries } = await stored((state) => Object.assign(state, { items: ['tea'], note: 'stored' }))
    const storage = heldStorage(entries)
    const { store, saved } = visit(storage)
    store.update((state) => state.items.push('milk'))
    store.state.user.name = 'Ada'
    const flushed = saved.flush()
    await storage.finish()
    await flushed
    const expected = { items: ['tea', 'milk'], note: 'stored', user: { name: 'Ada', token: '' } }
    expect(store.getState()).toEqual(expected)
    expect(visit(memoryStorage(entries)).store.getState()).toEqual(expected)
  })

  test('a row that the app loads by itself meanwhile is not doubled, and another with its id is not lost', async () => {
    const { entries } = await stored((state) => (state.items = [{ id: 1 }, { id: 2, text: 'stored' }]))
    const storage = heldStorage(entries)
    const { store } = visit(storage)
    store.set('items', [{ id: 1 }, { id: 2, text: 'new' }])
    await storage.finish()
    expect(store.getState().items).toEqual([{ id: 1 }, { id: 2, text: 'stored' }, { id: 2, text: 'new' }])
  })

  test('stopping while loading restores nothing, and still stores the writes made so far', async () => {
    const { entries } = await stored((state) => state.items.push('tea'))
    const storage = heldStorage(entries)
    const { store, saved } = visit(storage)
    store.set('note', 'early')
    saved.stop()
    store.set('note', 'late')
    await storage.finish()
    expect(store.getState().items).toEqual([])
    expect(visit(memoryStorage(entries)).store.getState()).toMatchObject({ items: ['tea'], note: 'early' })
  })
})

describe('text that cannot be used', () => {
  const good = '{"storelens":1,"version":0,"savedAt":1,"deleted":[[]],"state":[{"note":1},"x"]}'
  const fail = () => {
    throw new Error('no such shape')
  }
  test.each([
    ['cut off', good.slice(0, 50), {}, /not JSON/],
    ['empty', '', {}, /not JSON/],
    ['foreign', '{"theme":"dark"}', {}, /not a state that Storelens or zustand stored/],
    ['not an object', '{"state":[1],"version":0}', {}, /not a state/],
    ['broken inside', good.replace('"note":1', '"note":7'), {}, /Invalid input/],
    ['of a later format', good.replace('"storelens":1', '"storelens":2'), {}, /newer Storelens.*format 2/],
    ['of a newer app', good.replace('"version":0', '"version":5'), {}, /newer version of the app.*5/],
    ['whose migration throws', good, { version: 1, migrate: fail }, /no such shape/],
    ['whose migration rejects', good, { version: 1, migrate: async () => fail() }, /no such shape/],
    ['whose migration returns nothing', good, { version: 1, migrate() {} }, /migrate has to return/],
    ['with no migration', good, { version: 1 }, /version 0, and there is no migrate to 1/],
  ])('text %s: the app starts afresh, says why, and keeps the text', async (_, text, options, reason) => {
    const storage = memoryStorage({ [KEY]: text })
    const { store, saved, errors } = visit(storage, options)
    await saved.ready
    expect(store.getState()).toBe(initial)
    expect(saved.getState().status).toBe('error')
    expect(saved.getState().error!.message).toMatch(reason)
    expect(errors).toEqual([saved.getState().error])
    expect(storage.entries[KEY]).toBe(text)

    store.set('note', 'new')
    await saved.flush()
    expect(storage.entries[`${KEY}:backup`]).toBe(text)
    expect(visit(storage, options).store.getState().note).toBe('new')
  })

  test('a backup never overwrites another, and one text is kept once', () => {
    const storage = memoryStorage({ [KEY]: 'first' })
    visit(storage)
    visit(storage)
    storage.entries[KEY] = 'second'
    visit(storage)
    expect(storage.entries).toEqual({
      [KEY]: 'second',
      [`${KEY}:backup`]: 'first',
      [`${KEY}:backup2`]: 'second',
    })
  })

  test('text that cannot be backed up is not overwritten', async () => {
    const storage = memoryStorage({ [KEY]: 'precious' })
    const setItem = (key, text) => (key === KEY ? storage.setItem(key, text) : fail())
    const { store, saved } = visit({ ...storage, setItem })
    store.set('note', 'new')
    await expect(saved.flush()).rejects.toThrow(/could not save/)
    expect(storage.entries).toEqual({ [KEY]: 'precious' })
  })

  test('a tab of an older app does not overwrite what a newer one wrote meanwhile', async () => {
    const storage = await stored((state) => (state.note = 'old'))
    const older = visit(storage)
    await visit(storage, { version: 1, migrate: (state) => state }).saved.flush()
    const text = storage.entries[KEY]
    older.store.set('note', 'older')
    await expect(older.saved.flush()).rejects.toThrow(/newer version of the app/)
    expect(storage.entries[KEY]).toBe(text)
  })
})

describe('writing', () => {
  test('a burst makes one write, and a change outside the paths makes none', async () => {
    vi.useFakeTimers()
    const storage = memoryStorage()
    const { store } = visit(storage, { paths: ['items', 'user.name'] })
    store.set('note', 'outside')
    store.set('user', { name: 'guest', token: 'outside too' })
    await vi.runAllTimersAsync()
    expect(storage.writes).toBe(0)
    for (let count = 0; count < 1000; count++) {
      store.update((state) => state.items.push(count))
      await undefined
    }
    await vi.runAllTimersAsync()
    expect(storage.writes).toBe(1)
    expect(visit(storage).store.getState().items).toHaveLength(1000)
  })

  test('with slow calls that finish in any order, the newest state wins', async () => {
    const storage = heldStorage()
    const { store, saved } = visit(storage)
    for (const note of ['one', 'two', 'three', 'four']) {
      store.set('note', note)
      saved.flush()
      await storage.finish(2)
    }
    await storage.finish()
    expect(store.getState().note).toBe('four')
    expect(visit(memoryStorage(storage.entries)).store.getState().note).toBe('four')
  })

  test.each([
    ['a function', () => {}],
    ['a class instance', new (class Socket {})()],
    ['a symbol', Symbol()],
  ])('%s gives an error that names its path, and the older value stays', async (_, value) => {
    const storage = await stored((state) => (state.note = 'safe'))
    const { store, saved, errors } = visit(storage)
    store.set('items', [{ handle: value }])
    await expect(saved.flush()).rejects.toThrow('the value at "items[0].handle" cannot be stored')
    expect(errors).toHaveLength(1)
    expect(visit(storage).store.getState()).toEqual({ ...initial, note: 'safe' })
    store.set('items', ['fine'])
    await saved.flush()
    expect(saved.getState()).toEqual({ status: 'ready', error: undefined })
  })

  test.each([
    ['the default storage', undefined],
    ['IndexedDB', indexedDBStorage()],
  ])('on a server, %s is quiet and starts no timer', async (_, storage) => {
    vi.useFakeTimers()
    const { store, saved, errors } = visit(storage)
    store.set('note', 'kept in memory')
    expect(vi.getTimerCount()).toBe(0)
    await Promise.all([saved.flush(), saved.restore(), saved.clear()])
    expect([store.getState().note, saved.getState().status, errors]).toEqual(['kept in memory', 'ready', []])
  })

  test('in a browser with no localStorage the action succeeds, and the error says why nothing is stored', async () => {
    vi.stubGlobal('window', {})
    const { store, saved } = visit(undefined)
    store.set('note', 'kept in memory')
    await expect(saved.flush()).rejects.toThrow(/could not save "storelens:app": there is no localStorage/)
    vi.unstubAllGlobals()
    expect(store.getState().note).toBe('kept in memory')
  })

  test('after a failed read, the next write restores first, so that nothing stored is lost', async () => {
    const storage = await stored((state) => state.items.push('tea'))
    const getItem = vi.fn(storage.getItem).mockImplementationOnce(() => {
      throw new DOMException('blocked', 'SecurityError')
    })
    const { store, saved } = visit({ ...storage, getItem })
    expect(saved.getState().error!.message).toMatch(/could not read.*SecurityError: blocked/)
    store.update((state) => state.items.push('milk'))
    await saved.flush()
    expect(store.getState().items).toEqual(['tea', 'milk'])
    expect(visit(storage).store.getState().items).toEqual(['tea', 'milk'])
  })

  test('clear removes the key and its backups, and a waiting write does not bring it back', async () => {
    const storage = heldStorage({ [KEY]: 'corrupt' })
    const { store, saved } = visit(storage)
    await storage.finish()
    store.set('note', 'private')
    saved.flush()
    saved.clear()
    await storage.finish()
    expect(storage.entries).toEqual({})
    expect(store.getState().note).toBe('private')
  })

  test('the end of a scope or of the store writes what is waiting', () => {
    const storage = memoryStorage()
    const scope = createScope(() => visit(storage))
    scope.value.store.state.note = 'scoped'
    scope.dispose()
    const { store } = visit(storage)
    expect(store.getState().note).toBe('scoped')
    store.set('note', 'disposed')
    store.dispose()
    expect(visit(storage).store.getState().note).toBe('disposed')
  })

  test('time travel leaves storage alone, and a waiting write stores the present', async () => {
    const storage = memoryStorage()
    const { store, saved } = visit(storage)
    store.set('note', 'present')
    coreOf(store).part.travel(initial)
    await saved.flush()
    coreOf(store).part.travel()
    await saved.flush()
    expect(storage.writes).toBe(1)
    expect(visit(storage).store.getState().note).toBe('present')
  })

  test('a bad option is refused by name', () => {
    expect(() => visit(memoryStorage(), { ttl: '1h' })).toThrow(
      '"ttl" has to be a number from 0 up, not "1h"',
    )
    expect(() => visit(memoryStorage(), { paths: 'note' })).toThrow('"paths" has to be a list')
    expect(() => visit(memoryStorage(), { paths: ['a..b'] })).toThrow('malformed path')
  })
})

describe('two tabs without sync', () => {
  test("neither erases the other's changes, however often they take turns", async () => {
    const rows = ['a', 'b', 'c'].map((id) => ({ id, n: 0 }))
    const storage = await stored((state) => (state.items = rows))
    const [one, two] = [visit(storage), visit(storage)]
    for (const round of [1, 2]) {
      one.store.update((state) => {
        state.note = `note ${round}`
        state.items.find((row) => row.id === 'c').n++
        state.items.push({ id: `one ${round}` })
      })
      await one.saved.flush()
      two.store.update((state) => {
        state.user.name = `name ${round}`
        state.items.shift()
      })
      await two.saved.flush()
    }
    expect(visit(storage).store.getState()).toEqual({
      items: [{ id: 'c', n: 2 }, { id: 'one 1' }, { id: 'one 2' }],
      note: 'note 2',
      user: { name: 'name 2', token: '' },
    })
    expect(one.store.getState().user.name).toBe('guest')
  })

  test('tabs that store different paths under one key keep both', async () => {
    const storage = memoryStorage()
    const [one, two] = [visit(storage, { paths: ['note'] }), visit(storage, { paths: ['items'] })]
    one.store.set('note', 'one')
    two.store.set('items', ['two'])
    await Promise.all([one.saved.flush(), two.saved.flush()])
    expect(visit(storage).store.getState()).toMatchObject({ note: 'one', items: ['two'] })
  })

  test('with replaceItem, writes at the same moment are both kept', async () => {
    const inner = memoryStorage()
    const storage = {
      ...inner,
      getItem: async (key) => inner.getItem(key),
      async replaceItem(key, expected, text) {
        await settled()
        return inner.getItem(key) === expected && (inner.setItem(key, text), true)
      },
    }
    const [one, two] = [visit(storage), visit(storage)]
    one.store.set('note', 'one')
    two.store.set('items', ['two'])
    await Promise.all([one.saved.flush(), two.saved.flush()])
    expect(visit(inner).store.getState()).toMatchObject({ note: 'one', items: ['two'] })
  })
})

test.each([[['getItem', 'setItem', 'removeItem']], [['setItem']]])(
  'corrupt text is kept, and cleared, by a storage that refuses a colon in %j',
  async (strictMethods) => {
    const storage = memoryStorage({ app: '{"cut off' })
    for (const name of strictMethods) {
      const method = storage[name]
      storage[name] = async (key, text) => {
        if (!/^[\w.-]+$/.test(key)) throw new Error('Invalid key')
        return method(key, text)
      }
    }
    const { store, saved } = visit(storage, { key: 'app' })
    await saved.ready
    store.set('note', 'saved after all')
    await saved.flush()
    expect(storage.entries).toEqual({ app: expect.stringContaining('after all'), 'app.backup': '{"cut off' })
    await saved.clear()
    expect(storage.entries).toEqual({})
  },
)
