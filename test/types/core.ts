import { cancellable, signalOf, computed, createStore, family, getStore, trackActions } from 'storelens'
import { connect, useField, useInput, useStore, useWatch, Value } from 'storelens/react'
import { Component, createElement } from 'react'
import { expectTypeOf } from 'vitest'

interface Item {
  id: number
  qty: number
}

const cart = createStore('cart', {
  state: () => ({
    items: [] as Item[],
    note: '',
    byId: new Map<number, Item>(),
    byName: {} as Record<string, Item>,
    owner: null as { name: string } | null,
  }),
  computed: {
    total() {
      return this.items.reduce((sum, item) => sum + item.qty, 0)
    },
    isEmpty() {
      return this.total === 0
    },
  },
  actions: {
    add(item: Item) {
      this.items.push(item)
      return this.total
    },
    async checkout() {
      // @ts-expect-error A computed value cannot be written.
      this.total = 1
      return this.add({ id: 1, qty: 1 })
    },
  },
  async init() {
    this.note = `${await this.checkout()}`
  },
})

// Inference, with no annotation.
expectTypeOf(cart.state.total).toEqualTypeOf<number>()
expectTypeOf(cart.state.isEmpty).toEqualTypeOf<boolean>()
expectTypeOf(cart.getState()).not.toHaveProperty('total')
expectTypeOf(cart.actions.checkout()).toEqualTypeOf<Promise<number>>()
expectTypeOf(cart.dispatch('add', { id: 1, qty: 1 })).toEqualTypeOf<number>()
expectTypeOf(computed(() => cart.state.note).getState()).toEqualTypeOf<string>()
expectTypeOf(trackActions(cart).getState().checkout.pending).toEqualTypeOf<boolean>()
expectTypeOf(getStore<typeof cart>('cart')).toEqualTypeOf<typeof cart | undefined>()
expectTypeOf(
  family((id: string) => createStore(id, { state: { n: 0 } }))('a').state.n,
).toEqualTypeOf<number>()
cart.watch('note', (note) => expectTypeOf(note).toEqualTypeOf<string>())
cart.watch(
  (state) => state.total,
  (total) => expectTypeOf(total).toEqualTypeOf<number>(),
)
cart.onChange(({ state }) => expectTypeOf(state.note).toEqualTypeOf<string>())

// Paths.
declare const index: number
declare const name: string
expectTypeOf(cart.get('total')).toEqualTypeOf<number>()
expectTypeOf(cart.get('items[0].qty')).toEqualTypeOf<number | undefined>()
expectTypeOf(cart.get('items.0.qty')).toEqualTypeOf<number | undefined>()
expectTypeOf(cart.get(`items[${index}].qty`)).toEqualTypeOf<number | undefined>()
expectTypeOf(cart.get(['items', index, 'qty'])).toEqualTypeOf<number | undefined>()
expectTypeOf(cart.get(['byName', name])).toEqualTypeOf<Item | undefined>()
expectTypeOf(cart.get(`byName.${name}.qty`)).toEqualTypeOf<number | undefined>()
expectTypeOf(cart.get('byId[7].qty')).toEqualTypeOf<number | undefined>()
expectTypeOf(cart.get('owner.name')).toEqualTypeOf<string | undefined>()
expectTypeOf(cart.get('items.length')).toEqualTypeOf<number>()
expectTypeOf(cart.get(name)).toEqualTypeOf<unknown>()
cart.set('owner.name', 'x')
cart.set('owner', null)
// @ts-expect-error No such key.
cart.get('itemz')
// @ts-expect-error No such key in a row.
cart.get('items[0].qtx')
// @ts-expect-error No such key in a row.
cart.get(['items', 0, 'qtx'])
// @ts-expect-error A string has no keys.
cart.get('note.text')
// @ts-expect-error Wrong value.
cart.set('items[0].qty', 'many')
// @ts-expect-error A missing row does not make `undefined` a quantity.
cart.set('items[0].qty', undefined)
// @ts-expect-error A computed value cannot be set.
cart.set('total', 1)
// @ts-expect-error No such key.
cart.watch('itemz', () => {})

// Actions.
// @ts-expect-error No such action.
cart.dispatch('ad')
// @ts-expect-error Wrong argument.
cart.dispatch('add', 1)
// @ts-expect-error Missing argument.
cart.actions.add()
// @ts-expect-error Wrong value.
cart.setState({ note: 1 })

// React.
expectTypeOf(useStore(cart).total).toEqualTypeOf<number>()
expectTypeOf(useStore(cart, (state) => state.isEmpty)).toEqualTypeOf<boolean>()
expectTypeOf(useStore(cart, 'items[0]')).toEqualTypeOf<Item | undefined>()
expectTypeOf(useStore(computed(() => 1))).toEqualTypeOf<number>()
expectTypeOf(useField(cart, 'note')[0]).toEqualTypeOf<string>()
expectTypeOf(useField(cart, 'owner.name', '')[0]).toEqualTypeOf<string>()
useField(cart, 'items')[1]((items) => items.push({ id: 1, qty: 1 }))
useWatch(cart, 'total', (total) => expectTypeOf(total).toEqualTypeOf<number>())
createElement('input', useInput(cart, 'note'))
Value({ of: cart, path: 'total' })
// @ts-expect-error The view is read-only.
useStore(cart).note = ''
// @ts-expect-error No such key.
useStore(cart, 'itemz')
// @ts-expect-error Wrong value.
useField(cart, 'note')[1](1)
// @ts-expect-error No such key.
useInput(cart, 'notes')
// @ts-expect-error No such key.
Value({ of: cart, path: 'totl' })

class Total extends Component<{ total: number; currency: string }> {}
const Connected = connect(() => ({ total: cart.state.total }))(Total)
createElement(Connected, { currency: '€' })
// @ts-expect-error The prop that is not mapped is still needed.
createElement(Connected, {})
// @ts-expect-error The mapped prop has the wrong type.
connect(() => ({ total: cart.state.note }))(Total)

// Recursive state types.
type Json = string | number | null | Json[] | { [key: string]: Json }
interface Tree {
  label: string
  parent?: Tree
  children: Tree[]
  data: Json
}
declare const tree: Tree
const outline = createStore('outline', { state: { tree } })
expectTypeOf(outline.get('tree.children[0].parent.children[1].children[2].children[3].label')).toEqualTypeOf<
  string | undefined
>()
expectTypeOf(useStore(outline, 'tree.data.a[0].b')).toEqualTypeOf<Json | undefined>()
// @ts-expect-error No such key, however deep.
outline.get('tree.children[0].children[1].lable')

// A record takes any key, which must not make a wrong path below it right.
const totals = createStore('totals', { state: { byId: {} as Record<string, number> } })
// @ts-expect-error A number has no elements.
totals.get('byId.a[0]')

const search = createStore('search', {
  state: { found: '' },
  actions: {
    async find(query: string) {
      this.found = await (await fetch(query, { signal: signalOf(this) })).text()
    },
  },
  init() {
    return this.find('')
  },
})
cancellable(search, 'find', { latest: (query) => query.length })
// @ts-expect-error No such action.
cancellable(search, 'fnd')

// The order of a definition's keys does not matter.
createStore('backwards', {
  init() {
    expectTypeOf(this.read()).toEqualTypeOf<number>()
  },
  actions: {
    read() {
      return this.double
    },
  },
  computed: {
    double() {
      return this.n * 2
    },
  },
  state: { n: 0 },
}).use((call, next) => (expectTypeOf(call.store.state.n).toEqualTypeOf<number>(), next()))
