import { computed, createStore, current, effect } from 'storelens'
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest'

let stores = 0
/** Each has its own name, since a warning is given once. */
const storeOf = (state = {}): any =>
  createStore(`s${++stores}`, {
    state: {
      rows: [
        { id: 1, n: 0 },
        { id: 2, n: 0 },
      ],
      current: null,
      picked: new Set(),
      byId: new Map([[1, 'a']]),
      ...state,
    } as any,
    computed: {
      total() {
        return this.rows.reduce((sum, row) => sum + row.n, 0)
      },
      even() {
        return this.rows.filter((row) => row.id % 2 === 0)
      },
    },
    actions: {
      run(body, ...args) {
        return body(this, ...args)
      },
    },
  })

let warned
const warnings = () => warned.mock.calls.map(([message]) => message)
beforeEach(() => void (warned = vi.spyOn(console, 'warn').mockImplementation(() => {})))
afterEach(() => {
  vi.restoreAllMocks()
  vi.unstubAllEnvs()
})

const reads = {
  nothing: () => {},
  'a computed value': (store) => store.state.total,
  getState: (store) => store.getState(),
}

describe.each(Object.entries(reads))('with a read of %s in between', (_, read) => {
  const after = (body) => {
    const store = storeOf()
    store.actions.run((state) => body(state, () => read(store)))
    expect(warnings()).toEqual([])
    return store.getState()
  }

  test('the selected row is the row in the list', () => {
    const state = after((s, peek) => ((s.current = s.rows[0]), peek(), (s.current.n = 1)))
    expect(state.rows[0].n).toBe(1)
    expect(state.current).toBe(state.rows[0])
  })

  test('a row that is in a list twice is counted up twice', () => {
    const state = after((s, peek) => {
      s.rows.unshift(s.rows[0])
      for (const row of s.rows) void (row.n++, peek())
    })
    expect(state.rows.map(({ n }) => n)).toEqual([2, 2, 1])
  })

  test('a new object in two places is one object, and the caller’s is left alone', () => {
    const row = { id: 3, n: 0 }
    const state = after((s, peek) => (s.rows.push(row), (s.current = { row }), peek(), s.rows[2].n++))
    expect([state.rows[2].n, state.current.row.n, row.n]).toEqual([1, 1, 0])
  })

  test('a row is found as a Set’s member and as a Map’s key, edited or not', () => {
    const state = after((s, peek) => {
      s.picked = new Set(s.rows)
      s.byId = new Map(s.rows.map((row) => [row, row.id]))
      s.rows[1].n++
      peek()
      expect([s.byId.get(s.rows[0]), s.byId.get(s.rows[1]), s.picked.has(s.rows[1])]).toEqual([1, 2, true])
      s.picked.delete(s.rows[0])
    })
    expect([...state.picked]).toEqual([{ id: 2, n: 1 }])
    expect(state.byId.get(state.rows[1])).toBe(2)
  })

  test('a walk over a Map meets the key that is added on the way', () => {
    const seen: number[] = []
    after((s, peek) => {
      for (const key of s.byId.keys()) if (seen.push(key) === 1) void (s.byId.set(2, 'b'), peek())
    })
    expect(seen).toEqual([1, 2])
  })

  test('an object can be finished through its own variable until it is written through this', () => {
    const state = after((s, peek) => {
      const row = { id: 3, n: 0 }
      s.rows.push(row)
      peek()
      row.n = 5
      expect([s.total, s.rows[2].n]).toEqual([5, 5])
    })
    expect(state.rows[2].n).toBe(5)
  })

  test('what a computed value found stays the state’s own object, also when its list is assigned', () => {
    const state = after((s, peek) => {
      const { even } = s
      s.rows[1].n = 1
      peek()
      s.current = even
      s.rows[1].n++
      expect(even[0]).toBe(s.rows[1])
    })
    expect(state.current).toEqual([{ id: 2, n: 2 }])
  })

  test('an object can hold itself', () => {
    const state = after((s, peek) => ((s.rows[0].list = s.rows), peek(), s.rows[0].list[0].n++))
    expect(state.rows[0].list).toBe(state.rows)
    expect(state.rows[0].n).toBe(1)
  })
})

describe('an object that is changed both through this and through its own variable', () => {
  const both = (s) => {
    const queue: number[] = []
    s.current = queue
    s.current.push(1)
    queue.push(2)
  }

  test('fails the action by name, and leaves the store as it was', () => {
    const store = storeOf()
    expect(() => store.actions.run(both)).toThrow(
      /s\d+\.run put an object in the state.*only through the state/,
    )
    expect(store.getState()).toBe(store.getInitialState())
  })

  test('rejects an async action, before or after its await', async () => {
    vi.spyOn(console, 'error').mockImplementation(() => {})
    await expect(storeOf().actions.run(async (s) => both(s))).rejects.toThrow('.run put an object')
    await expect(storeOf().actions.run(async (s) => (await null, both(s)))).rejects.toThrow(
      '.run put an object',
    )
  })

  test('fails too where it is too large to be compared at each read', () => {
    const fill = (s) => {
      const list = Array(1000).fill(0)
      s.current = list
      list.push(s.current.length)
    }
    expect(() => storeOf().actions.run(fill)).toThrow('.run put an object')
  })
})

describe('between actions', () => {
  test.each([
    ['from this', (store) => store.actions.run((s) => void (s.current = s.rows[0]))],
    ['from props', (store) => store.set('current', store.getState().rows[0])],
  ])('each place has its own object, and a row selected %s is warned of when it is edited', (_, select) => {
    const store = storeOf()
    select(store)
    expect(warnings()).toEqual([])
    store.actions.run((s) => s.current.n++)
    expect([store.get('current.n'), store.get('rows[0].n')]).toEqual([1, 0])
    expect(warnings()).toEqual([
      expect.stringMatching(/\.run changed an object that is also at "rows\[…\]".* id /),
    ])
  })

  test('a row that was only moved, or copied as the warning says, is edited with no warning', () => {
    const store = storeOf()
    store.update((s) => ((s.current = structuredClone(current(s.rows[0]))), s.rows.reverse()))
    store.set('rows', store.getState().rows.toReversed())
    store.update((s) => (s.rows[0].n++, s.current.n++))
    expect(warnings()).toEqual([])
  })

  test('a Set still finds the row that an earlier action added', () => {
    const store = storeOf()
    store.update((s) => (s.picked = new Set(s.rows)))
    store.update((s) => (s.picked.add(s.rows[1]), s.picked.delete(s.rows[0])))
    expect([...store.getState().picked]).toEqual([{ id: 2, n: 0 }])
  })

  test('a loop over a Set meets each member once, across awaits and a replaced state', async () => {
    const store = storeOf({ picked: new Set([{ n: 0 }, { n: 0 }]) })
    await store.actions.run(async (s) => {
      for (const member of s.picked) {
        member.n++
        await null
        store.setState({ current: {} })
      }
    })
    expect([...store.getState().picked]).toEqual([{ n: 1 }, { n: 1 }])
  })

  test('a row is followed into a list that was made from a snapshot', () => {
    const store = storeOf()
    const [first, second] = store.state.rows
    store.setState(({ rows }) => ({ rows: [{ id: 0, n: 0 }, ...rows] }))
    store.set('rows', store.getState().rows.toReversed())
    expect(store.state.rows[0]).toBe(second)
    first.n++
    expect(store.getState().rows.map(({ n }) => n)).toEqual([0, 1, 0])
  })
})

test('a loop over a Map goes on where it was after a nested action has failed', () => {
  const store = storeOf({ byId: new Map([1, 2, 3].map((id) => [id, id])) })
  const seen: number[] = []
  store.actions.run((s) => {
    for (const id of s.byId.keys()) {
      seen.push(id)
      expect(() => s.run(() => (s.byId.delete(id), JSON.parse('{')))).toThrow(SyntaxError)
    }
  })
  expect(seen).toEqual([1, 2, 3])
  expect(store.getState()).toBe(store.getInitialState())
})

test('reset inside an action gives the initial state each time', () => {
  const store = storeOf()
  store.actions.run((s) => [1, 2].forEach(() => (s.rows.pop(), store.reset())))
  expect(store.getState()).toBe(store.getInitialState())
})

test('a chain of 50,000 objects can be assigned and read', () => {
  let chain = {}
  for (let links = 0; links < 50_000; links++) chain = { chain }
  const store = storeOf()
  store.state.current = chain
  expect(store.getState().current === chain).toBe(true)
})

test('an object with no prototype has no inherited keys', () => {
  const store = storeOf({ current: Object.create(null) })
  expect(store.state.current.constructor).toBeUndefined()
})

test('an effect follows a member of a Set, and a row that an uncommitted write has moved', () => {
  const store = storeOf({ picked: new Set([{ n: 0 }]) })
  const [member] = store.state.picked
  const [, row] = store.state.rows
  store.state.rows.shift()
  const seen: string[] = []
  effect(() => seen.push(`${member.n}${row.n}`))
  store.set('rows[0].n', 1)
  store.update((s) => s.picked.forEach((one) => one.n++))
  expect([...new Set(seen)]).toEqual(['00', '01', '11'])
})

describe('current', () => {
  test('gives data that can be cloned, and that later writes leave alone', () => {
    const store = storeOf()
    store.actions.run((s) => {
      s.rows[0].n = 1
      const rows = current(s.rows)
      expect(structuredClone(current(s))).toEqual(store.getState())
      s.current = rows[0]
      s.rows[0].n = 2
      expect(structuredClone(rows)[0].n).toBe(1)
    })
    expect(store.get('current.n')).toBe(1)
    expect(current(store.state)).toBe(store.getState())
  })

  test('works in a selector and a computed value, which then follow all of that object', () => {
    const store = storeOf()
    const copy = computed(() => structuredClone(current(store.state.rows[0])))
    const heard = vi.fn()
    store.watch((state) => structuredClone(current(state.rows[0])), heard)
    copy.getState()
    store.set('rows[0].n', 3)
    expect([copy.getState().n, heard.mock.calls[0][0].n]).toEqual([3, 3])
  })

  test.each([[null], [0], ['text'], [{ a: 1 }], [new Date(0)]])('gives %j as it is', (value) => {
    expect(current(value)).toBe(value)
  })
})

describe('development warns', () => {
  test('of a getter, by its path', () => {
    const user = {
      get name() {
        return 'Ada'
      },
    }
    storeOf({ current: user }).set('rows[0].n', 1)
    expect(warnings()).toEqual([expect.stringMatching(/getter at "current\.name".*`computed`/)])
  })

  test.each([
    ['Date', new Date(0), (when) => when.setFullYear(2000)],
    ['URL', new URL('https://example.com'), (url) => (url.hash = 'top')],
    ['Uint8Array', new Uint8Array(2), (bytes) => bytes.fill(1)],
  ])('of a %s that is changed in place, and not of one that is read', (type, value, change) => {
    const store = storeOf({ current: { value } })
    store.actions.run((s) => String(s.current.value))
    expect(warnings()).toEqual([])
    store.actions.run((s) => change(s.current.value))
    expect(warnings()).toEqual([expect.stringMatching(`${type} at "current.value".*Assign a new ${type}`)])
  })

  test('of a Date that is changed through state', async () => {
    storeOf({ current: new Date(0) }).state.current.setFullYear(2000)
    await null
    expect(warnings()).toEqual([expect.stringContaining('Date at "current"')])
  })

  test('but not of a Date that the same action has assigned', () => {
    storeOf().actions.run((s) => ((s.current = new Date(0)), s.current.setHours(5)))
    expect(warnings()).toEqual([])
  })

  test('and production does not', () => {
    vi.stubEnv('NODE_ENV', 'production')
    storeOf({ current: new Date(0) }).actions.run((s) => s.current.setFullYear(2000))
    expect(warnings()).toEqual([])
  })
})

test('a revoked proxy can be an argument, a result, and a value in any container', () => {
  const { proxy, revoke } = Proxy.revocable({}, {})
  revoke()
  const store = storeOf()
  const heard = vi.fn()
  store.watch((state) => state.current, heard)
  const keep = (s, given) => {
    s.current = given
    s.picked.add(given)
    s.byId.set(given, given)
    s.rows[0].tags = [given]
    return s.rows[0].tags.includes(given) && s.run((_, inner) => inner, given)
  }
  expect(store.actions.run(keep, proxy) === proxy).toBe(true)
  expect([store.state.current === proxy, store.getState().picked.size, heard.mock.calls.length]).toEqual([
    true,
    1,
    1,
  ])
})

test.each([[['FinalizationRegistry']], [['FinalizationRegistry', 'WeakRef']]])(
  'the library works on an engine without %j',
  async (missing) => {
    vi.resetModules()
    for (const name of missing) vi.stubGlobal(name, undefined)
    try {
      const library = await import('storelens')
      const store = library.createStore('bare', { state: { n: 0 } })
      store.set('n', 1)
      expect(library.getStore('bare')?.getState()).toEqual({ n: 1 })
    } finally {
      vi.unstubAllGlobals()
    }
  },
)
