import { batch, createStore } from 'storelens'
import { expect, onTestFinished, test } from 'vitest'
import { probe } from '../../../library/probe/probe.ts'

function watchCauses() {
  const causes: string[] = []
  onTestFinished(
    probe.listen((event) => {
      if (event.type !== 'woken' || event.subscription.kind !== 'watch') return
      causes.push(
        ...event.causes.map(({ change, paths }) => `${change.action} ${paths.map((path) => path.join('.'))}`),
      )
    }),
  )
  return causes
}

const makeCart = () =>
  createStore('cart', {
    state: { items: [{ qty: 1, note: '' }], fee: 0 },
    computed: {
      count() {
        return this.items[0].qty
      },
      total() {
        return this.count * 10 + this.fee
      },
    },
    actions: {
      more() {
        this.items[0].qty++
        return this.total
      },
    },
  })

test('a wake names each change that reached it, with the paths under its computed values', () => {
  const cart = makeCart()
  const causes = watchCauses()
  cart.watch('total', () => {})
  batch(() => {
    cart.actions.more()
    cart.update((draft) => (draft.items[0].note = 'unread'), 'annotate')
    cart.set('fee', 2)
  })
  expect(causes.sort()).toEqual(['more items.0.qty', 'set fee'])
})

test('a write while the past is shown applies to the present', () => {
  const cart = makeCart()
  const part: any = probe.parts().at(-1)
  const origins: string[] = []
  cart.set('fee', 2)
  cart.onChange(({ origin }) => origins.push(origin))
  part.travel(cart.getInitialState())
  expect([cart.state.total, part.inPast()]).toEqual([10, true])
  expect(cart.actions.more()).toBe(22)
  expect([origins, part.inPast()]).toEqual([['travel', 'travel', 'local'], false])
})

test('a listener of the probe that throws never reaches the app', () => {
  onTestFinished(probe.listen(() => JSON.parse('{')))
  expect(makeCart().actions.more()).toBe(20)
})
