import { once } from 'node:events'
import { createServer } from 'node:http'
import { cancellable, createStore, signalOf, trackActions } from 'storelens'
import { undoable } from 'storelens/undo'
import { expect, onTestFinished, test, vi } from 'vitest'
import { probe } from '../../../library/probe/probe.ts'
import { settled } from '../persist/memory-storage.ts'

/** A search whose requests ignore their signals, and are answered when the test says. */
function openShop(options?) {
  const requests: Record<string, { signal: AbortSignal; answer(): Promise<unknown> }> = {}
  const shop = createStore('shop', {
    state: { results: '', loading: false, log: [] as string[] },
    actions: {
      async search(query: string) {
        this.loading = true
        try {
          await new Promise<void>((resolve) => {
            requests[query] = { signal: signalOf(this), answer: () => (resolve(), settled()) }
          })
          this.show(query)
          return query
        } finally {
          this.loading = false
        }
      },
      show(results: string) {
        this.results = results
      },
      async type(query: string) {
        this.search(query)
        await settled()
        this.log.push(query)
      },
      async page(query: string) {
        await this.search(query)
      },
    },
  })
  return { shop, requests, searching: cancellable(shop, 'search', options) }
}

test('only the latest call writes, in whichever order they are answered', async () => {
  const { shop, requests } = openShop({ latest: true })
  const [first, , last] = ['a', 'ab', 'abc'].map((query) => shop.actions.search(query))
  expect(Object.values(requests).map(({ signal }) => signal.aborted)).toEqual([true, true, false])
  await expect(first).rejects.toMatchObject({
    name: 'AbortError',
    message: 'storelens: shop.search was superseded by a newer call.',
  })
  await requests.a.answer()
  expect(shop.getState()).toMatchObject({ results: '', loading: true })
  await requests.abc.answer()
  await requests.ab.answer()
  expect([await last, shop.getState().results, shop.getState().loading]).toEqual(['abc', 'abc', false])
})

test('without `latest` calls run side by side, and with a key only those of one key compete', async () => {
  const abortedWith = (options) => {
    const { shop, requests } = openShop(options)
    for (const query of ['a1', 'b1', 'a2']) shop.dispatch('search', query)
    return Object.keys(requests).filter((query) => requests[query].signal.aborted)
  }
  expect([abortedWith({}), abortedWith({ latest: (query) => query[0] })]).toEqual([[], ['a1']])
})

test('cancel ends the status at once, with no error, and the devtools hear why the call ended', async () => {
  const { shop, requests, searching } = openShop()
  const status = trackActions(shop)
  const ends: unknown[] = []
  onTestFinished(probe.listen((event) => event.type === 'return' && ends.push(String(event.error))))
  shop.actions.search('a')
  searching.cancel()
  await settled()
  expect(status.getState().search).toEqual({ pending: false, error: undefined })
  expect(ends).toEqual(['AbortError: storelens: shop.search was cancelled.'])
  await requests.a.answer()
  expect(shop.getState().results).toBe('')
})

test('an action that started a superseded call goes on, and one that waits for it rejects', async () => {
  const { shop, requests } = openShop({ latest: true })
  const steps = undoable(shop)
  const waiting = shop.actions.page('a')
  shop.actions.page('unheeded')
  await Promise.all([shop.actions.type('b'), shop.actions.type('c')])
  await expect(waiting).rejects.toThrow('superseded')
  for (const query of ['c', 'b', 'a']) await requests[query].answer()
  expect(shop.getState()).toEqual({ results: 'c', loading: false, log: ['b', 'c'] })
  expect(steps.getState().past.map(({ label }) => label)).not.toContain('search')
})

test('cancelling a call cancels those that it made, and so does the end of the store', async () => {
  const { shop, requests } = openShop()
  const paging = cancellable(shop, 'page')
  shop.actions.page('inner')
  shop.actions.search('own')
  paging.cancel()
  expect([requests.inner.signal.aborted, requests.own.signal.aborted]).toEqual([true, false])
  shop.dispose()
  expect(requests.own.signal.aborted).toBe(true)
})

test('a call that calls itself is one call, and its real failure is still an error', async () => {
  const job = createStore('job', {
    state: { tries: 0 },
    actions: {
      async run(): Promise<void> {
        await settled()
        if (++this.tries < 3) return this.run()
        throw new Error('gave up')
      },
    },
  })
  cancellable(job, 'run', { latest: true })
  await expect(job.actions.run()).rejects.toThrow('gave up')
})

test('the signal ends a real request', async () => {
  const server = createServer().listen(0, '127.0.0.1')
  onTestFinished(() => void server.close())
  await once(server, 'listening')
  const page = createStore('page', {
    state: { status: 0 },
    actions: {
      async load() {
        const url = `http://127.0.0.1:${(server.address() as any).port}`
        this.status = (await fetch(url, { signal: signalOf(this) })).status
      },
    },
  })
  const loading = cancellable(page, 'load')
  page.actions.load()
  const [, response] = await once(server, 'request')
  loading.cancel()
  await once(response, 'close')
  expect(response.writableEnded).toBe(false)
})

test('mistakes are named', async () => {
  const { shop, requests, searching } = openShop()
  expect(() => cancellable(shop, 'serch' as any)).toThrow(
    'shop has no action "serch". Its actions are search,',
  )
  expect(() => signalOf({})).toThrow('signalOf takes the `this` of an action')
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  onTestFinished(() => warn.mockRestore())
  searching.stop()
  shop.actions.search('a')
  await requests.a.answer()
  expect(shop.getState().results).toBe('a')
  expect(warn).toHaveBeenCalledWith(expect.stringContaining('in a call that cannot be cancelled'))
})
