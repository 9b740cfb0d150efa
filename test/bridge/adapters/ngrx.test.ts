// @vitest-environment jsdom
import { storeNamed, timeline } from './stand-in-page.ts'
import '@angular/compiler'
import { createEnvironmentInjector, ErrorHandler, Injector, ɵINJECTOR_SCOPE } from '@angular/core'
import { provideStore, ReducerManager, Store } from '@ngrx/store'
import { provideStoreDevtools } from '@ngrx/store-devtools'
import { expect, onTestFinished, test } from 'vitest'

const count = (n = 0, { type, by }) => (type === '[Counter] Add' ? n + by : n)

function startApp(options) {
  const injector = createEnvironmentInjector(
    [
      { provide: ɵINJECTOR_SCOPE, useValue: 'root' },
      ErrorHandler,
      provideStore({ count }),
      provideStoreDevtools(options),
    ],
    Injector.NULL,
  )
  onTestFinished(() => injector.destroy())
  const store = injector.get(Store)
  let state
  store.subscribe((next) => (state = next))
  return { injector, add: (by) => store.dispatch({ type: '[Counter] Add', by }), state: () => state }
}

test("NgRx's actions are all listed, under their own types, the first with its diff", () => {
  const app = startApp({ name: 'ngrx' })
  expect(storeNamed('ngrx').state()).toEqual({ count: 0 })
  app.add(2)
  app.add(3)
  expect(timeline('ngrx')).toMatchObject([
    { action: '[Counter] Add', paths: ['count'], change: { args: [{ by: 2 }], previous: { count: 0 } } },
    { action: '[Counter] Add', state: { count: 5 } },
  ])
})

test("a lazy feature's state shows when it comes", () => {
  const app = startApp({ name: 'lazy' })
  app.injector.get(ReducerManager).addReducer('cart', (items = []) => items)
  expect(storeNamed('lazy').state()).toEqual({ count: 0, cart: [] })
})

test.each([{}, { logOnly: true }])('with %o, NgRx is said not to follow a jump or an edit', (options) => {
  const app = startApp({ name: 'deaf', ...options })
  app.add(1)
  const part = storeNamed('deaf')
  expect(() => part.travel(timeline('deaf')[0].change.previous)).toThrow('deaf did not follow the jump')
  expect(() => part.set(['count'], 7)).toThrow('deaf did not follow the edit')
  expect([app.state(), part.state(), part.inPast()]).toEqual([{ count: 1 }, { count: 1 }, false])
})
