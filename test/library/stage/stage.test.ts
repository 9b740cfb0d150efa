import fc from 'fast-check'
import { batch, createScope, createStore, getStore } from 'storelens'
import { stage } from 'storelens/stage'
import { describe, expect, test, vi } from 'vitest'

function setUp() {
  const init = vi.fn()
  const cart = createStore('cart', {
    state: {
      items: ['a', 'b', 'c'].map((name) => ({ name, qty: 1 })),
      note: '',
      address: undefined as { city?: string; zip?: string } | undefined,
      coupons: new Map([['spring', 5]]),
    },
    computed: {
      count(): number {
        return this.items.reduce((sum, item) => sum + item.qty, 0)
      },
    },
    actions: {
      add(name: string) {
        this.items.push({ name, qty: 1 })
      },
      more(index = 0) {
        this.items[index]!.qty++
      },
      drop(index: number) {
        this.items.splice(index, 1)
      },
      async annotate(note: string) {
        this.note = await Promise.resolve(note)
      },
    },
    init,
  })
  const changes: string[] = []
  cart.onChange(({ action, paths }) => changes.push(`${action}: ${paths}`))
  return { cart, draft: stage(cart), changes, init }
}
const rows = (store: any) =>
  store
    .getState()
    .items.map((item: any) => item.name + item.qty)
    .join(' ')

describe('staging', () => {
  test('every way of writing stays virtual, and computed values follow', async () => {
    const { cart, draft, changes } = setUp()
    draft.actions.add('d')
    draft.state.items[0]!.qty = 5
    draft.set('address.city', 'Turin')
    await draft.actions.annotate('gift')
    expect([rows(draft), draft.state.count, draft.state.note]).toEqual(['a5 b1 c1 d1', 8, 'gift'])
    expect(cart.getState()).toBe(cart.getInitialState())
    expect(changes).toEqual([])
  })

  test('a stage does not run init again or take the place of its store', () => {
    const { cart, init } = setUp()
    expect(init).toHaveBeenCalledOnce()
    expect(getStore('cart')).toBe(cart)
  })

  test('run chains, repeats, and tests its condition before each repetition', () => {
    const { draft } = setUp()
    draft
      .run('more')
      .run('more', [1], { times: 3 })
      .run('add', ['never'], { when: false })
      .run('add', ['never'], { times: 0 })
      .run('more', [2], { times: 100, when: (staged) => staged.count < 10 })
    expect(rows(draft)).toBe('a2 b4 c4')
  })

  test('bad input is refused with its cause, and what was staged stays', () => {
    const draft: any = setUp().draft.run('more')
    expect(() => draft.run('mor')).toThrow('has no action "mor"')
    expect(() => draft.run('add', 'd')).toThrow('takes the arguments of "add" as an array')
    for (const times of [-1, 1.5, Infinity])
      expect(() => draft.run('more', [], { times })).toThrow(`${times} times`)
    expect(() => draft.apply({ paths: ['note', 'items[['] })).toThrow('malformed path')
    expect(() => stage({} as any)).toThrow('expected a store')
    expect(rows(draft)).toBe('a2 b1 c1')
  })

  test('discard goes back to what the store has now, writes through state included', () => {
    const { cart, draft } = setUp()
    draft.run('add', ['d'])
    cart.actions.more(1)
    draft.state.note = 'waiting'
    draft.discard()
    expect(draft.getState()).toBe(cart.getState())
    expect(draft.apply()).toBe(false)
  })

  test("reset stages the store's initial state", () => {
    const { cart } = setUp()
    cart.actions.drop(0)
    const draft = stage(cart)
    draft.reset()
    expect([rows(draft), rows(cart)]).toEqual(['a1 b1 c1', 'b1 c1'])
  })
})

describe('apply', () => {
  test('commits everything as one change, once', () => {
    const { cart, draft, changes } = setUp()
    draft.run('more').run('more').state.note = 'gift'
    expect([draft.apply(), draft.apply()]).toEqual([true, false])
    expect(changes).toEqual(['apply: items[0].qty,note'])
    expect(draft.getState()).toBe(cart.getState())
  })

  test('writes that cancel out are no change', () => {
    const { draft, changes } = setUp()
    draft.run('more').set('items[0].qty', 1)
    expect([draft.apply(), changes]).toEqual([false, []])
  })

  test('a condition that fails leaves everything staged', () => {
    const { cart, draft } = setUp()
    draft.run('more').apply({ when: (staged) => staged.count > 4 })
    expect(rows(cart)).toBe('a1 b1 c1')
    draft.run('more').apply({ when: (staged) => staged.count > 4 })
    expect(rows(cart)).toBe('a3 b1 c1')
  })

  test('with paths, the rest stays staged, also inside a new object and a Map', () => {
    const { cart, draft } = setUp()
    draft.run('add', ['d']).update((state) => {
      state.address = { city: 'Turin', zip: '10121' }
      state.coupons.delete('spring')
      state.coupons.set('autumn', 7)
    })
    draft.apply({ paths: ['address.city', 'coupons.spring'] })
    expect(cart.getState()).toEqual({
      ...cart.getInitialState(),
      address: { city: 'Turin' },
      coupons: new Map(),
    })
    const staged = draft.getState()
    draft.apply()
    expect(cart.getState()).toEqual(staged)
    expect(rows(cart)).toBe('a1 b1 c1 d1')
  })

  test('a path names the staged row, wherever the store has it', () => {
    const { cart, draft } = setUp()
    draft.run('drop', [0]).run('more', [0]).run('more', [1])
    draft.apply({ paths: ['items[0].qty'] })
    expect([rows(cart), rows(draft)]).toEqual(['a1 b2 c1', 'b2 c2'])
  })

  test('a row that only the stage has cannot be applied without its list', () => {
    const { cart, draft } = setUp()
    draft.run('add', ['d']).set('note', 'gift')
    expect(() => draft.apply({ paths: ['note', 'items[3]'] })).toThrow('cannot apply "items[3]" alone')
    expect(cart.state.note).toBe('')
    draft.apply({ paths: ['items[3]', 'items'] })
    expect(rows(cart)).toBe('a1 b1 c1 d1')
  })

  test("inside one of the store's own updates, it is part of that change", () => {
    const { cart, draft, changes } = setUp()
    draft.run('add', ['d'])
    cart.update((state) => {
      state.note = 'before'
      draft.apply()
      state.items[0]!.qty = 9
    })
    expect([rows(cart), cart.state.note, changes.length]).toEqual(['a9 b1 c1 d1', 'before', 1])
    expect(draft.getState()).toEqual(cart.getState())
  })
})

describe('while others write', () => {
  test('the stage shows their writes at once, and its edits follow their rows', () => {
    const { cart, draft } = setUp()
    draft.run('more', [2]).run('add', ['mine'])
    batch(() => {
      cart.actions.drop(0)
      cart.actions.add('theirs')
      expect(rows(draft)).toBe('b1 c2 theirs1 mine1')
    })
    cart.state.note = 'not committed yet'
    draft.apply()
    expect([rows(cart), cart.state.note]).toEqual(['b1 c2 theirs1 mine1', 'not committed yet'])
  })

  test('on one path the stage wins, and an edit to a removed row is dropped', () => {
    const { cart, draft } = setUp()
    draft.run('more', [1]).set('note', 'mine')
    cart.set('note', 'theirs')
    cart.actions.drop(1)
    draft.apply()
    expect([rows(cart), cart.state.note]).toEqual(['a1 c1', 'mine'])
  })

  test('a staged write that also writes to the store doubles nothing', () => {
    const { cart, draft } = setUp()
    draft.update((state) => {
      state.items[0]!.qty++
      cart.actions.add('real')
    })
    expect([rows(draft), rows(cart)]).toEqual(['a2 b1 c1 real1', 'a1 b1 c1 real1'])
    cart.actions.drop(1)
    draft.apply()
    expect(rows(cart)).toBe('a2 c1 real1')
  })

  test('random adds, removals and edits on both sides are all kept', () => {
    const step = fc.tuple(
      fc.boolean(),
      fc.constantFrom('add', 'drop', 'edit', 'apply items', 'apply note'),
      fc.nat(),
    )
    fc.assert(
      fc.property(fc.array(step, { maxLength: 25 }), (steps) => {
        const { cart, draft } = setUp()
        const expected = new Map<string, object>(cart.getState().items.map((item) => [item.name, item]))
        steps.forEach(([isStaged, what, seed], serial) => {
          const store = isStaged ? draft : cart
          const index = seed % store.getState().items.length
          const name = store.getState().items[index]?.name
          const field = isStaged ? 'qty' : 'price'
          if (what === 'apply items') draft.apply({ paths: ['items'] })
          else if (what === 'apply note') draft.apply({ paths: ['note'] })
          else if (what === 'add') {
            store.actions.add(`new ${serial}`)
            expected.set(`new ${serial}`, { name: `new ${serial}`, qty: 1 })
          } else if (name && what === 'drop') {
            store.actions.drop(index)
            expected.delete(name)
          } else if (name) {
            store.update((state: any) => void (state.items[index][field] = serial + 2))
            if (expected.has(name)) expected.set(name, { ...expected.get(name), [field]: serial + 2 })
          }
        })
        draft.apply()
        const { items } = cart.getState()
        expect(new Map(items.map((item) => [item.name, item]))).toEqual(expected)
        expect(items).toHaveLength(expected.size)
        cart.dispose()
      }),
      { seed: 11, numRuns: 400 },
    )
  })
})

test('a stage ends with its scope or its store, and leaves the store alone', () => {
  const { cart, draft } = setUp()
  const scope = createScope(() => stage(cart))
  scope.dispose()
  cart.actions.drop(0)
  expect([rows(scope.value), rows(draft)]).toEqual(['a1 b1 c1', 'b1 c1'])
  cart.dispose()
  expect(() => draft.apply()).toThrow('cart was disposed')
})

test('a store does not keep a disposed stage alive', async () => {
  const { cart } = setUp()
  const states = Array.from({ length: 100 }, () => {
    const draft = stage(cart).run('add', ['d'])
    draft.dispose()
    return new WeakRef(draft.getState())
  })
  await vi.waitFor(() => {
    gc!()
    expect(states.filter((state) => state.deref()).length).toBe(0)
  })
  expect(rows(cart)).toBe('a1 b1 c1')
})
