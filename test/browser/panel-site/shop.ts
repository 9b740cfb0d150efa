import { createStore, effect } from 'storelens'
import { createEmitter } from 'storelens/events'
import { matcher, range } from 'storelens/match'
import { persist } from 'storelens/persist'
import { stage } from 'storelens/stage'
import { createChannel } from 'storelens/sync'
import { undoable } from 'storelens/undo'

interface Item {
  name: string
  price: number
  qty: number
}

const shipping = matcher<{ total: number }, number>('shipping')
  .add('free', { total: range('[50,)') }, () => 0)
  .add('standard', { total: range('[0,50)') }, () => 4)

let paid: (() => void) | undefined

export const cart = createStore('cart', {
  state: { items: [{ name: 'Tea', price: 4, qty: 1 }] as Item[], note: '', fee: 0 },
  computed: {
    total(): number {
      return this.items.reduce((sum, item) => sum + item.price * item.qty, 0)
    },
    neverRead(): string {
      return `${this.items.length} lines`
    },
  },
  actions: {
    add(item: Item) {
      this.items.push(item)
      this.fee = shipping.match({ total: this.total }) ?? 0
    },
    more(index: number) {
      this.items[index]!.qty++
    },
    refuse() {
      throw new Error('The card was declined')
    },
    async checkout() {
      await new Promise<void>((resolve) => (paid = resolve))
      this.note = 'paid'
    },
  },
})

const loop: Record<string, unknown> = { name: 'loop' }
loop.self = loop

export const session = createStore('session', {
  state: {
    user: 'ada',
    token: 'sesame-4711',
    since: new Date(0),
    roles: new Set(['buyer']),
    limits: new Map([['daily', 10n]]),
    markup: '<img src=x onerror=alert(1)>',
    loop,
    log: Array.from({ length: 25_000 }, (_, id) => ({ id, text: `line ${id}` })),
    essay: `${'words '.repeat(40_000)}the end`,
  },
})

persist(cart, { paths: ['items'], storage: sessionStorage })
const steps = undoable(cart)
effect(function showTotal() {
  document.title = `Shop (${cart.state.total})`
})

export const shop = {
  cart,
  session,
  steps,
  bus: createEmitter<{ toast: string }>('bus'),
  channel: () => createChannel('tabs'),
  stage: () => stage(cart),
  pay: () => paid?.(),
}
