import { createStore } from 'storelens'
import { persist } from 'storelens/persist'
import { describe, expect, test } from 'vitest'
import { heldStorage, memoryStorage } from './memory-storage.ts'

const KEY = 'storelens:app'
const initial = {
  token: null,
  theme: 'light',
  user: { name: '', email: '' },
  items: [],
  byId: {},
  grants: new Map(),
  roles: new Set(),
  boxes: [{ id: 'a', open: false }],
}
const signedIn = {
  token: 't-1',
  theme: 'dark',
  user: { name: 'Ada', email: 'ada@example.com' },
  items: [{ id: 'tmp', text: 'Tea' }],
  byId: { a: 1, b: 2 },
  grants: new Map([['read', 1]]),
  roles: new Set(['admin']),
  boxes: [
    { id: 'z', open: true },
    { id: 'a', open: true },
  ],
}

function visit(storage, options = {}) {
  const store: any = createStore('app', { state: initial })
  const errors: string[] = []
  const saved = persist(store, { storage, onError: ({ message }) => errors.push(message), ...options })
  return { store, saved, errors }
}

function entriesOf(state: object = signedIn) {
  const storage = memoryStorage()
  const { store, saved } = visit(storage)
  store.setState(state)
  saved.stop()
  return storage.entries
}

const reloaded = (entries) => visit(memoryStorage({ ...entries })).store.getState()
const inAction = (recipe) => (store) => store.update(recipe)

describe('a write that changes nothing, made before the restore', () => {
  const cases: [string, (store) => unknown, object][] = [
    ['reset', (store) => store.reset(), initial],
    ['this.token = null', inAction((state) => (state.token = null)), { token: null }],
    ['state.token = null', (store) => (store.state.token = null), { token: null }],
    ['set', (store) => store.set('user.email', ''), { user: { name: 'Ada', email: '' } }],
    ['setState', (store) => store.setState({ token: null }), { token: null }],
    [
      'there and back',
      (store) => ['t-2', null].forEach((token) => store.set('token', token)),
      { token: null },
    ],
    ['an equal object', (store) => store.set('user', { name: '', email: '' }), { user: initial.user }],
    ['an empty list', inAction((state) => (state.items = [])), { items: [] }],
    ['length = 0', inAction((state) => (state.items.length = 0)), { items: [] }],
    ['splice(0), then push', inAction(({ items }) => (items.splice(0), items.push(1))), { items: [1] }],
    ['delete', inAction((state) => delete state.byId.a), { byId: { b: 2 } }],
    ['Map.clear', inAction((state) => state.grants.clear()), { grants: new Map() }],
    ['Set.delete', inAction((state) => state.roles.delete('admin')), { roles: new Set() }],
    [
      'a field of a row',
      inAction((state) => (state.boxes[0].open = false)),
      { boxes: [signedIn.boxes[0], initial.boxes[0]] },
    ],
    // These do not mean to replace what is stored.
    ['pop', inAction((state) => state.items.pop()), {}],
    ['filter', inAction((state) => (state.items = state.items.filter(Boolean))), {}],
    ['a spread', inAction((state) => (state.user = { ...state.user })), {}],
    ['an updater', (store) => store.setState((state) => ({ ...state })), {}],
    [
      'an edited copy',
      (store) => store.set('user', { ...store.getState().user, name: 'Bo' }),
      { user: { ...signedIn.user, name: 'Bo' } },
    ],
    [
      'an action that throws',
      (store) => expect(() => store.update((state) => ((state.token = null), state.no.such))).toThrow(),
      {},
    ],
  ]

  test.each(cases)('%s', async (_, write, expected) => {
    const storage = heldStorage(entriesOf())
    const { store, saved } = visit(storage)
    write(store)
    await storage.finish()
    expect(store.getState()).toEqual({ ...signedIn, ...expected })
    saved.flush()
    await storage.finish()
    expect(reloaded(storage.entries)).toEqual({ ...signedIn, ...expected })
  })

  test('is stored also when the store ends first', async () => {
    const storage = heldStorage(entriesOf())
    const { store } = visit(storage)
    store.set('token', null)
    store.dispose()
    await storage.finish()
    expect(reloaded(storage.entries)).toEqual({ ...signedIn, token: null })
  })

  test('counts after a first read that failed', async () => {
    const inner = memoryStorage(entriesOf())
    let reads = 0
    const { store, saved } = visit({
      ...inner,
      getItem: (key) => (reads++ ? inner.getItem(key) : Promise.reject()),
    })
    await saved.ready
    store.set('token', null)
    await saved.flush()
    expect([store.getState(), reloaded(inner.entries)]).toEqual(Array(2).fill({ ...signedIn, token: null }))
  })
})

describe('two tabs without sync', () => {
  async function tabs(first, second, state?) {
    const storage = memoryStorage(entriesOf(state))
    const [one, two] = [visit(storage), visit(storage)]
    await first(one.store, one.saved)
    await one.saved.flush()
    two.store.update(second)
    const rejected = await two.saved.flush().then(
      () => false,
      () => true,
    )
    expect(rejected).toBe(two.errors.length > 0)
    return { one, two, storage, stored: reloaded(storage.entries) }
  }
  const signOut = (store, saved) => (store.reset(), saved.clear())
  const rename = (store) => store.set('items[0].id', 'n9')

  test('after one has cleared the key, the other stores only what it changes, however often', async () => {
    const { one, two, storage, stored } = await tabs(signOut, (state) => (state.theme = 'blue'))
    expect(stored).toEqual({ ...initial, theme: 'blue' })
    one.store.set('byId.c', 3)
    await one.saved.flush()
    two.store.set('user.name', 'Bo')
    await two.saved.flush()
    expect(reloaded(storage.entries)).toEqual({ ...stored, byId: { c: 3 }, user: { name: 'Bo', email: '' } })
  })

  test('the tab that cleared the key stores its whole state again', async () => {
    const storage = memoryStorage(entriesOf())
    const { store, saved } = visit(storage)
    await saved.clear()
    store.set('theme', 'blue')
    await saved.flush()
    expect(reloaded(storage.entries)).toEqual({ ...signedIn, theme: 'blue' })
  })

  test.each([
    ['set to null', (store) => store.set('user', null)],
    ['deleted', inAction((state) => delete state.user)],
  ])(
    'an edit does not bring back an object that was %s, and a new object takes its place',
    async (_, remove) => {
      const { two, stored } = await tabs(remove, (state) => (state.user.name = 'Bo'))
      expect(stored.user).toBeFalsy()
      expect(two.errors).toEqual([expect.stringContaining('a change at "user" is not in "storelens:app"')])
      const user = { name: 'Bo', email: 'bo@example.com' }
      expect((await tabs(remove, (state) => (state.user = user))).stored.user).toEqual(user)
    },
  )

  test.each([
    ['an edit', rename, (state) => (state.items[0].text = 'Milk'), [{ id: 'n9', text: 'Milk' }]],
    ['a removal', rename, (state) => state.items.pop(), []],
    [
      'an earlier edit',
      (store) => store.set('items[0].text', 'Milk'),
      (state) => (state.items[0].id = 'n9'),
      [{ id: 'n9', text: 'Milk' }],
    ],
  ])('%s follows a row whose id changes', async (_, first, second, items) => {
    const { two, stored } = await tabs(first, second)
    expect([stored.items, two.errors]).toEqual([items, []])
  })

  test.each([
    ['an edit', (state) => (state.items[0].text = 'Milk')],
    ['a removal', (state) => state.items.pop()],
  ])('%s that cannot follow its row is reported, and the rest is stored', async (_, change) => {
    const answer = { id: 'n9', text: 'Tea', savedAt: 5 }
    const { two, stored } = await tabs(
      (store) => store.set('items[0]', answer),
      (state) => (change(state), (state.theme = 'blue')),
    )
    expect(stored).toMatchObject({ items: [answer], theme: 'blue' })
    expect(two.errors).toEqual([expect.stringMatching(/a change at "items.*another tab removed or replaced/)])
  })

  test('a row with no text is not taken for another that looks the same', async () => {
    const { two, stored } = await tabs(rename, (state) => state.items[0].qty++, {
      items: [{ id: 1, qty: 1 }],
    })
    expect([stored.items, two.errors.length]).toEqual([[{ id: 'n9', qty: 1 }], 1])
  })
})

describe('restoring when told', () => {
  test('nothing is read or written until then, and earlier writes go on top', async () => {
    const storage = heldStorage(entriesOf())
    const { store, saved } = visit(storage, { autoRestore: false, delayMs: 0 })
    store.update((state) => ((state.token = null), state.items.push(1)))
    await new Promise((resolve) => setTimeout(resolve))
    expect([storage.calls, saved.getState().status]).toEqual([[], 'loading'])
    saved.restore()
    saved.flush()
    await storage.finish()
    await saved.ready
    const expected = { ...signedIn, token: null, items: [...signedIn.items, 1] }
    expect([store.getState(), reloaded(storage.entries)]).toEqual([expected, expected])
  })

  test('a flush before that adds to what is stored, and nothing is added twice', async () => {
    const storage = memoryStorage(entriesOf())
    const { store, saved } = visit(storage, { autoRestore: false })
    store.update((state) => state.items.push(1))
    await saved.flush()
    const expected = { ...signedIn, items: [...signedIn.items, 1] }
    expect(reloaded(storage.entries)).toEqual(expected)
    expect([store.getState().token, saved.getState().status]).toEqual([null, 'loading'])
    saved.restore()
    expect([store.getState(), saved.getState().status]).toEqual([expected, 'ready'])
  })

  test("restoring again takes in another tab's changes and its sign-out, and keeps unsaved ones", async () => {
    const storage = memoryStorage(entriesOf())
    const [one, two] = [visit(storage), visit(storage)]
    one.store.update((state) => delete state.byId.a)
    await one.saved.flush()
    two.store.set('theme', 'blue')
    await two.saved.restore()
    expect(two.store.getState()).toEqual({ ...signedIn, byId: { b: 2 }, theme: 'blue' })
    await one.saved.clear()
    await two.saved.restore()
    expect(two.store.getState()).toEqual({ ...initial, theme: 'blue' })
  })

  test("restoring again from a newer app's text keeps the state, and never overwrites the text", async () => {
    const storage = memoryStorage(entriesOf())
    const { store, saved, errors } = visit(storage)
    const text = (storage.entries[KEY] = storage.entries[KEY].replace('"version":0', '"version":1'))
    await saved.restore()
    expect([store.getState(), errors.length]).toEqual([signedIn, 1])
    store.set('theme', 'blue')
    await expect(saved.flush()).rejects.toThrow('newer version of the app')
    expect(storage.entries).toEqual({ [KEY]: text })
  })

  test('restoring again reports an unsaved edit whose row is gone, and takes no loss for a sign-out', async () => {
    const storage = Object.assign(memoryStorage(entriesOf()), { losses: 0 })
    const [one, two] = [visit(storage), visit(storage)]
    one.store.set('items', [])
    await one.saved.flush()
    two.store.set('items[0].text', 'Milk')
    await two.saved.restore()
    expect(two.errors).toEqual([expect.stringContaining('a change at "items[0].text"')])
    storage.removeItem(KEY)
    storage.losses++
    await two.saved.restore()
    await two.saved.flush()
    expect(reloaded(storage.entries)).toEqual({ ...signedIn, items: [] })
  })

  test('a write after clear is stored, although earlier writes were still queued', async () => {
    const storage = heldStorage(entriesOf())
    const { store, saved } = visit(storage)
    store.reset()
    saved.flush()
    saved.clear()
    store.set('theme', 'blue')
    saved.flush()
    await storage.finish()
    expect(reloaded(storage.entries)).toEqual({ ...initial, theme: 'blue' })
  })

  test('a restore that is under way brings nothing back after clear', async () => {
    const storage = heldStorage(entriesOf())
    const { store, saved } = visit(storage)
    saved.restore()
    saved.clear()
    await storage.finish()
    expect([store.getState(), storage.entries]).toEqual([initial, {}])
  })
})
