import { createStore } from 'storelens'
import { indexedDBStorage, persist, type StringStorage } from 'storelens/persist'
import { useChannel, useStore } from 'storelens/react'
import { createChannel, sync } from 'storelens/sync'
import { undoable } from 'storelens/undo'
import { expectTypeOf } from 'vitest'

const cart = createStore('cart', {
  state: { items: [] as { qty: number }[], user: { name: '' } },
  computed: {
    count(): number {
      return this.items.length
    },
  },
  actions: {
    clear() {
      this.items = []
    },
  },
})

const saved = persist(cart, { paths: ['items', 'user.name', ['user', 'name']], storage: sessionStorage })
persist(cart)
persist(cart, {
  storage: indexedDBStorage(),
  version: 2,
  migrate: async (old: { list: [] }) => ({ items: old.list }),
})
expectTypeOf(localStorage).toExtend<StringStorage>()
expectTypeOf(useStore(saved, 'status')).toEqualTypeOf<'loading' | 'ready' | 'error'>()
// @ts-expect-error A misspelt path.
persist(cart, { paths: ['user.nmae'] })
// @ts-expect-error A computed value is not stored.
persist(cart, { paths: ['count'] })
// @ts-expect-error A migration returns the state.
persist(cart, { migrate() {} })
// @ts-expect-error A storage needs all three methods.
persist(cart, { storage: { getItem: () => null } })

const steps = undoable(cart, { paths: ['items'], persist: { storage: sessionStorage } })
expectTypeOf(steps.group(() => 1)).toEqualTypeOf<number>()
expectTypeOf(useStore(steps).checkpoints).toEqualTypeOf<readonly string[]>()
// @ts-expect-error A misspelt path.
undoable(cart, { paths: ['itmes'] })

sync(cart, { paths: ['items'] })
// @ts-expect-error A misspelt path.
sync(cart, { paths: ['itmes'] })

interface Session {
  login: { name: string }
  logout: undefined
}
const session = createChannel<Session>('session', { unbatched: ['logout'] })
session.post('logout')
session.on('login', (message) => expectTypeOf(message.payload).toEqualTypeOf<{ name: string }>())
expectTypeOf(session.latest({ type: 'login' })?.payload).toEqualTypeOf<{ name: string } | undefined>()
for (const message of useChannel<Session>('session').received) {
  if (message.type === 'login') expectTypeOf(message.payload.name).toBeString()
}
// @ts-expect-error The payload is missing.
session.post('login')
// @ts-expect-error An unknown type.
session.post('signup', {})
// @ts-expect-error An unknown type.
createChannel<Session>('session', { types: ['signup'] })
createChannel('untyped').post('anything', 1)
