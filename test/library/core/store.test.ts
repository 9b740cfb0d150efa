import { batch, createStore, getStore, onStore, type Change } from 'storelens'
import { afterEach, describe, expect, test, vi } from 'vitest'

const item = (id: number, qty = 1) => ({ id, qty, price: 10 })

function makeCart() {
  const cart = createStore('cart', {
    state: {
      items: [item(1), item(2), item(3)],
      note: '',
      tags: new Set<string>(),
      byId: new Map([[7, item(7)]]),
    },
    computed: {
      total() {
        return this.items.reduce((sum, { price, qty }) => sum + price * qty, 0)
      },
    },
    actions: {
      add(id: number) {
        this.items.push(item(id))
        return this.items.length
      },
      addTwo() {
        this.add(8)
        this.add(9)
      },
      fail() {
        this.note = 'half'
        this.items.shift()
        throw new Error(`no, at ${this.total}`)
      },
    },
  })
  const changes: Change[] = []
  cart.onChange((change) => changes.push(change))
  return { cart, changes }
}

afterEach(() => vi.restoreAllMocks())

describe('actions', () => {
  test('an action returns its result and makes one change that shares the rest', () => {
    const { cart, changes } = makeCart()
    const previous = cart.getState()
    expect(cart.actions.add(4)).toBe(4)
    expect(changes).toMatchObject([
      { store: 'cart', action: 'add', args: [4], paths: ['items'], origin: 'local' },
    ])
    expect(changes[0].previous).toBe(previous)
    expect(changes[0].state).toBe(cart.getState())
    expect(cart.getState().items[0]).toBe(previous.items[0])
    expect(cart.getState()).not.toHaveProperty('total')
    expect(previous.items).toHaveLength(3)
  })

  test('nested actions are one change', () => {
    const { cart, changes } = makeCart()
    cart.dispatch('addTwo')
    expect(changes.map(({ action }) => action)).toEqual(['addTwo'])
    expect(cart.state.total).toBe(50)
  })

  test('an action that throws leaves the store unchanged, even after it read a computed value', () => {
    const { cart, changes } = makeCart()
    const previous = cart.getState()
    expect(cart.actions.fail).toThrow('no, at 20')
    expect(cart.getState()).toBe(previous)
    expect(cart.state.total).toBe(30)
    expect(changes).toEqual([])
  })

  test('a nested action that throws is taken back, and its caller goes on', () => {
    const { cart } = makeCart()
    cart.update((draft) => {
      draft.items[0].qty = 5
      expect(cart.actions.fail).toThrow()
      draft.items[0].price = 1
    })
    expect(cart.getState()).toMatchObject({
      note: '',
      items: [{ id: 1, qty: 5, price: 1 }, item(2), item(3)],
    })
  })

  test('an unknown action lists the known ones', () => {
    expect(() => makeCart().cart.dispatch('ad' as never)).toThrow(
      'storelens: cart has no action "ad". Its actions are add, addTwo and fail.',
    )
    expect(() => makeCart().cart.dispatch('toString' as never)).toThrow('has no action "toString"')
  })

  test('no proxy leaves an action, in its result or in the state', () => {
    const store = createStore('s', {
      state: { rows: [item(1), item(2)], picked: null as unknown },
      actions: {
        pick() {
          this.picked = { rows: this.rows.filter(({ id }) => id === 2), index: new Map([[1, this.rows[0]]]) }
          return { first: this.rows[0] }
        },
      },
    })
    const { rows } = store.getState()
    expect(store.actions.pick().first).toBe(rows[0])
    expect(structuredClone(store.getState()).picked).toEqual({
      rows: [item(2)],
      index: new Map([[1, item(1)]]),
    })
  })

  test('a write into an assigned object leaves the caller’s object alone', () => {
    const { cart } = makeCart()
    const given = item(5)
    cart.update((draft) => {
      draft.items.push(given)
      draft.items[3].qty = 9
    })
    expect([given.qty, cart.get('items[3].qty')]).toEqual([1, 9])
  })

  test('indexOf and includes find an element that came from getState, also after it was edited', () => {
    const { cart } = makeCart()
    const second = cart.getState().items[1]
    cart.update((draft) => {
      draft.items[1].qty++
      expect([draft.items.indexOf(second), draft.items.lastIndexOf(second)]).toEqual([1, 1])
      expect(draft.items.includes(draft.items[2])).toBe(true)
      expect(draft.items.includes(item(2))).toBe(false)
    })
  })

  test('Maps and Sets work, and class instances are held as they are', () => {
    class Socket {
      #open = true
      get open() {
        return this.#open
      }
    }
    const socket = new Socket()
    const { cart, changes } = makeCart()
    cart.update((draft) => {
      draft.byId.get(7)!.qty = 2
      draft.tags.add('new')
      Object.assign(draft, { socket })
    })
    expect([...changes[0].paths].sort()).toEqual(['byId[7].qty', 'socket', 'tags.new'])
    expect((cart.state as any).socket).toBe(socket)
    expect(Object.isFrozen(socket)).toBe(false)
    expect([...cart.state.tags]).toEqual(['new'])
  })

  test('an object that a computed value found can be written', () => {
    const store = createStore('s', {
      state: { rows: [item(1), item(2)] },
      computed: {
        even() {
          return this.rows.filter(({ id }) => id % 2 === 0)
        },
      },
    })
    store.update((draft) => draft.even.forEach((row) => row.qty++))
    expect(store.getState().rows).toEqual([item(1), item(2, 2)])
    expect(() => store.state.even.pop()).toThrow('a computed value made it')
    expect(() => ((store.state as any).even = [])).toThrow('s.even is a computed value')
  })

  test('middleware wraps every action, the first one outermost', () => {
    const { cart } = makeCart()
    const log: string[] = []
    cart.use((call, next) => (log.push(`outer ${call.name}(${call.args})`), next()))
    const stop = cart.use((call, next) => (log.push(`inner ${call.store.name}`), next()))
    expect(cart.actions.add(4)).toBe(4)
    stop()
    cart.actions.addTwo()
    expect(log).toEqual(['outer add(4)', 'inner cart', 'outer addTwo()', 'outer add(8)', 'outer add(9)'])
  })
})

describe('the other ways of writing', () => {
  test('each has its name and its paths', async () => {
    const { cart, changes } = makeCart()
    cart.update((draft) => (draft.note = 'a'))
    cart.update((draft) => (draft.note = 'b'), 'rename')
    cart.set('items.0.qty', 2)
    cart.setState(({ items }) => ({ items: items.map((row) => (row.id === 2 ? { ...row, qty: 7 } : row)) }))
    cart.state.items[2].qty++
    cart.state.note = 'c'
    await null
    cart.reset()
    expect(changes.map(({ action, paths }) => `${action} ${paths}`)).toEqual([
      'update note',
      'rename note',
      'set items[0].qty',
      'setState items[1].qty',
      'assign items[2].qty,note',
      'reset items[0].qty,items[1].qty,items[2].qty,note',
    ])
    expect(new Set(changes.map(({ callId }) => callId)).size).toBe(6)
    expect(cart.getState()).toBe(cart.getInitialState())
  })

  test('a write through state is seen by every read at once, and by listeners in a microtask', async () => {
    const { cart, changes } = makeCart()
    cart.state.items[0].qty = 4
    expect([cart.getState().items[0].qty, cart.get('items[0].qty'), cart.state.total]).toEqual([4, 4, 60])
    expect(changes).toHaveLength(0)
    await null
    expect(changes).toHaveLength(1)
  })

  test('a write that changes nothing notifies nobody', () => {
    const { cart, changes } = makeCart()
    const previous = cart.getState()
    cart.setState(undefined)
    cart.setState({ note: '' })
    cart.set('items[0].qty', 1)
    cart.update((draft) => {
      draft.items[0].qty++
      draft.items[0].qty--
      draft.items.push(draft.items.pop()!)
    })
    cart.update((draft) => ((draft.items = draft.items.slice(0, 3)), (draft.items = previous.items)))
    expect(changes).toEqual([])
    expect(cart.getState()).toBe(previous)
  })

  test('set creates missing parents, and get of a missing path is undefined', () => {
    const store = createStore('s', { state: {} as Record<string, any> })
    store.set('a.list[1]["b.c"]', 5)
    expect(store.getState()).toEqual({ a: { list: [undefined, { 'b.c': 5 }] } })
    expect(store.get('a.nothing.here')).toBeUndefined()
    expect(() => store.set('a.list[1]["b.c"].d', 1)).toThrow('"a.list[1]["b.c"]" is not a plain object')
  })

  test.each(['', 'a..b', 'a[', 'a[x]', '.a', 'a.', 'a[0]b', 'a]'])(
    'the malformed path %j is quoted',
    (path) => {
      const { cart, changes } = makeCart()
      expect(() => cart.set(path, 1)).toThrow(`malformed path "${path}"`)
      expect(() => cart.get(path)).toThrow('malformed path')
      expect(changes).toEqual([])
    },
  )

  test('no path reaches a prototype', () => {
    const store = createStore('s', { state: { a: {}, list: [] } as Record<string, any> })
    expect(() => store.set('a.__proto__.polluted', 1)).toThrow('may not name a prototype')
    expect(() => store.set('list.constructor.prototype.polluted', 1)).toThrow('no place for "constructor"')
    store.set('a.constructor.prototype.polluted', 1)
    store.setState(JSON.parse('{"__proto__":{"polluted":1}}'))
    store.state['__proto__'].polluted = 2
    expect(({} as any).polluted).toBeUndefined()
    expect(Object.getPrototypeOf(store.getState())).toBe(Object.prototype)
    expect(store.get('list.constructor')).toBeUndefined()
  })

  test('the state is frozen in development', () => {
    const { cart } = makeCart()
    cart.actions.add(4)
    expect(() => (cart.getState().items[3].qty = 2)).toThrow(TypeError)
    expect(() => cart.getState().byId.clear()).toThrow('frozen')
  })

  test('a cycle, a throwing getter and a revoked proxy can be stored and replaced', () => {
    const make = () => {
      const { proxy, revoke } = Proxy.revocable({}, {})
      revoke()
      const odd: any = {
        proxy,
        inner: {
          get boom() {
            throw new Error('boom')
          },
        },
      }
      return (odd.self = odd)
    }
    const store = createStore('s', { state: { odd: make() } })
    const next = make()
    store.set('odd', next)
    expect(store.getState().odd === next).toBe(true)
  })

  test('a faulty definition names its fault', () => {
    expect(() => createStore('s', { state: [] })).toThrow('the state of s has to be a plain object')
    expect(() => createStore('s', { state: { a: 1 }, actions: { a() {} } })).toThrow('s.a is defined twice')
  })
})

describe('listeners', () => {
  test('one that throws is reported and does not stop the others', () => {
    const reported = vi.spyOn(console, 'error').mockImplementation(() => {})
    const { cart } = makeCart()
    const heard = vi.fn()
    cart.subscribe(() => {
      throw new Error('listener')
    })
    cart.subscribe(heard)
    cart.set('note', 'x')
    expect(heard).toHaveBeenCalledWith(cart.getState(), cart.getInitialState())
    expect(reported).toHaveBeenCalledWith(new Error('listener'))
  })

  test('changes reach every listener in order when one of them writes', () => {
    const { cart } = makeCart()
    const notes: string[] = []
    cart.onChange(({ state }) => state.note === 'a' && cart.set('note', 'b'))
    cart.onChange(({ state }) => notes.push(state.note))
    cart.set('note', 'a')
    expect(notes).toEqual(['a', 'b'])
  })

  test('batch runs watchers once, and each write is still a change', () => {
    const { cart, changes } = makeCart()
    const totals = vi.fn()
    cart.watch('total', totals)
    batch(() => {
      cart.actions.add(4)
      cart.actions.add(5)
      cart.state.items[0].qty = 2
      expect(totals).not.toHaveBeenCalled()
    })
    expect(totals.mock.calls).toEqual([[60, 30]])
    expect(changes).toHaveLength(3)
  })

  test('watch takes immediate and equals', () => {
    const { cart } = makeCart()
    const seen: string[] = []
    cart.watch('note', (note) => seen.push(note), {
      immediate: true,
      equals: (a, b) => a.length === b.length,
    })
    for (const note of ['a', 'b', 'cc']) cart.set('note', note)
    expect(seen).toEqual(['', 'a', 'cc'])
  })

  test('with 5,000 row subscribers, a write to one row runs that row’s selector alone', () => {
    const store = createStore('rows', { state: { rows: Array.from({ length: 5000 }, (_, id) => item(id)) } })
    const ran = new Set<number>()
    const heard = vi.fn()
    for (let index = 0; index < 5000; index++)
      store.watch((state) => (ran.add(index), state.rows[index]), heard)
    ran.clear()
    store.set(['rows', 1234, 'qty'], 2)
    store.update((draft) => draft.rows.push(item(5000)))
    expect([...ran]).toEqual([1234])
    expect(heard.mock.calls).toEqual([[item(1234, 2), item(1234)]])
  })
})

describe('life', () => {
  test('ready resolves after init, and rejects if it fails', async () => {
    const store = createStore('s', {
      state: { note: '' },
      async init() {
        this.note = await Promise.resolve('loaded')
      },
    })
    await store.ready
    expect(store.getState().note).toBe('loaded')
    await expect(createStore('s', { state: {}, init: () => JSON.parse('{') }).ready).rejects.toThrow(
      SyntaxError,
    )
  })

  test('getStore finds the newest live store, and a disposed one refuses writes', () => {
    const [older, newer] = [
      createStore('twin', { state: { n: 1 } }),
      createStore('twin', { state: { n: 2 } }),
    ]
    expect(getStore('twin')).toBe(newer)
    newer.dispose()
    expect(getStore('twin')).toBe(older)
    expect(() => newer.set('n', 3)).toThrow('twin was disposed')
    expect(() => newer.state.n++).toThrow('twin was disposed')
    expect(newer.getState()).toEqual({ n: 2 })
  })

  test('onStore hears of present and future stores, before their init', () => {
    const early = createStore('plugged', { state: { n: 0 } })
    const actions: string[] = []
    const stop = onStore(
      (store) => store.name === 'plugged' && store.onChange(({ action }) => actions.push(action)),
    )
    createStore('plugged', {
      state: { n: 0 },
      init() {
        this.n++
      },
    })
    stop()
    createStore('plugged', { state: { n: 0 } }).set('n', 1)
    early.set('n', 1)
    expect(actions).toEqual(['init', 'set'])
  })
})
