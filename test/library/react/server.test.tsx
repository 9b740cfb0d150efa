import { text } from 'node:stream/consumers'
import { PassThrough } from 'node:stream'
import { Suspense } from 'react'
import { renderToPipeableStream, renderToString } from 'react-dom/server'
import { createStore, effect, getStore } from 'storelens'
import {
  Value,
  createStoreContext,
  useComputed,
  useField,
  useSetup,
  useStore,
  useWatch,
} from 'storelens/react'
import { expect, test, vi } from 'vitest'
import { coreOf } from '../../../library/core/store/store-core.ts'

const makeCounter = (n: number) =>
  createStore('counter', {
    state: { n },
    computed: {
      double() {
        return this.n * 2
      },
    },
  })

function All({ store }) {
  useWatch(store, 'n', () => {})
  const values = [
    useStore(store).double,
    useStore(store, (state: any) => state.double),
    useComputed(() => store.state.double),
    useField(store, 'n')[0],
  ]
  return (
    <p title={values.join()}>
      <Value of={store} path="n" />
    </p>
  )
}

test('a module’s store renders its initial state, whatever another request wrote to it', () => {
  const warned = vi.spyOn(console, 'error')
  const shared = makeCounter(1)
  shared.set('n', 99)
  expect(renderToString(<All store={shared} />)).toBe('<p title="2,2,2,1">1</p>')
  expect(coreOf(shared).trie.empty).toBe(true)
  expect(warned).not.toHaveBeenCalled()
  shared.dispose()
})

test('streamed requests that overlap each get their own store, as its factory filled it', async () => {
  const Request = createStoreContext(({ n }: { n: number }) => {
    const store = makeCounter(0)
    store.state.n = n
    return store
  })
  function stream(n: number) {
    let resume,
      done = false
    const loading = new Promise<void>((resolve) => (resume = resolve)).then(() => (done = true))
    const Late = () => {
      const store = Request.useInstance()
      if (!done) throw loading
      return <All store={store} />
    }
    const output = new PassThrough()
    const { pipe } = renderToPipeableStream(
      <Request.Provider n={n}>
        <main>
          <Suspense fallback="…">
            <Late />
          </Suspense>
        </main>
      </Request.Provider>,
      { onShellReady: () => pipe(output) },
    )
    return { html: text(output), resume }
  }
  const [first, second] = [stream(1), stream(2)]
  await new Promise(setImmediate)
  second.resume()
  expect(await second.html).toContain('title="4,4,4,2"')
  first.resume()
  expect(await first.html).toContain('title="2,2,2,1"')
  expect(getStore('counter')).toBeUndefined()
})

test('a setup leaves nothing listening to a module’s store', () => {
  const shared = makeCounter(1)
  const Page = () => useSetup(() => (effect(() => shared.state.n), 'page'))
  expect(renderToString(<Page />)).toBe('page')
  expect(coreOf(shared).trie.empty).toBe(true)
  shared.dispose()
})
