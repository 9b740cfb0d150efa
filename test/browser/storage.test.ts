import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest'
import { embeddedPanel, launchChromium, serveSite, until } from './harness/index.ts'

declare const app: any
let site: Awaited<ReturnType<typeof serveSite>>
let chromium: Awaited<ReturnType<typeof launchChromium>>
let pages: Awaited<ReturnType<typeof chromium.open>>[] = []

// A sandboxed page has no origin, so even naming localStorage throws there.
const headers = (path: string): Record<string, string> =>
  path === '/blocked.html'
    ? { 'content-security-policy': 'sandbox allow-scripts' }
    : { 'access-control-allow-origin': '*' }

beforeAll(async () => {
  ;[site, chromium] = await Promise.all([
    serveSite('test/browser/fixtures/storage', { headers }),
    launchChromium(),
  ])
})
afterEach(async () => {
  const errors = pages.flatMap((page) => page.errors)
  for (const page of pages) if (!page.isClosed()) await page.close()
  pages = []
  expect(errors).toEqual([])
})
afterAll(() => Promise.all([chromium?.close(), site?.close()]))

async function openTab(query: string, file = '') {
  const page = await chromium.open(`${site.url}${file}?${query}`)
  pages.push(page)
  await page.evaluate(() => app.ready)
  return page
}
const stateOf = (page) => page.evaluate(() => app.store.getState())
const idsOf = async (page) => (await stateOf(page)).rows.map((row) => row.id).join('')
const NEVER = 'delayMs=600000'

test('when localStorage is full the action succeeds, the error says why, and the older value is intact', async () => {
  const page = await openTab('name=quota')
  const result = await page.evaluate(async () => {
    app.store.actions.rename('small')
    await app.saved.flush()
    app.store.actions.rename('x'.repeat(6_000_000))
    await app.saved.flush().catch(() => {})
    return [app.store.getState().title.length, app.saved.getState().status, app.errors[0]]
  })
  expect(result).toEqual([6_000_000, 'error', expect.stringMatching(/could not save.*QuotaExceededError/)])
  await page.reload()
  expect((await stateOf(page)).title).toBe('small')
})

test.each(['local', 'indexedDB'])(
  'when "%s" is blocked the action succeeds, and the error says why',
  async (storage) => {
    const page = await openTab(`name=blocked&storage=${storage}`, 'blocked.html')
    const result = await page.evaluate(async () => {
      app.store.actions.rename('in memory')
      await app.saved.flush().catch(() => {})
      return [app.store.getState().title, app.errors.at(-1)]
    })
    expect(result).toEqual(['in memory', expect.stringMatching(/could not save.*SecurityError/)])
  },
)

test('IndexedDB holds more than localStorage can, with its types, and keeps a write made while it loads', async () => {
  const page = await openTab('name=large&storage=indexedDB')
  await page.evaluate(() => {
    app.store.update((state) => void (state.due.set('a', new Date(7)), (state.title = 'x'.repeat(6_000_000))))
    app.store.actions.add('a')
    return app.saved.flush()
  })
  await page.evaluateOnNewDocument(() =>
    Object.defineProperty(window, 'app', {
      configurable: true,
      set(value) {
        Object.defineProperty(window, 'app', { value })
        value.store.actions.add(value.saved.getState().status === 'loading' ? 'b' : 'too late')
      },
    }),
  )
  await page.reload()
  const restored = await page.evaluate(async () => {
    await app.ready
    const { rows, title, due } = app.store.getState()
    return [rows.map((row) => row.id), title.length, due.get('a').getTime()]
  })
  expect(restored).toEqual([['a', 'b'], 6_000_000, 7])
})

test('IndexedDB can be deleted while a store persists there, and is opened again at the next write', async () => {
  const query = 'name=signout&storage=indexedDB'
  const page = await openTab(query)
  const outcome = await page.evaluate(async () => {
    app.store.actions.add('a')
    await app.saved.flush()
    const request = indexedDB.deleteDatabase('storelens')
    return new Promise((resolve) => (request.onsuccess = request.onblocked = ({ type }) => resolve(type)))
  })
  expect(outcome).toBe('success')
  expect(await idsOf(await openTab(query))).toBe('')
  await page.evaluate(() => (app.store.actions.add('b'), app.saved.flush()))
  expect(await idsOf(await openTab(query))).toBe('ab')
})

test("a closing page's write to IndexedDB does not wait behind an earlier one that needs the page's answer", async () => {
  const page = await openTab(`name=overtaken&storage=indexedDB&${NEVER}`)
  const outcome = await page.evaluate(async () => {
    const earlier = app.storage.replaceItem('key', null, 'earlier')
    await app.storage.setItem('key', 'last')
    return [await earlier, await app.storage.getItem('key')]
  })
  expect(outcome).toEqual([false, 'last'])
})

test('sessionStorage survives a reload, and stays with its tab', async () => {
  const page = await openTab(`name=session&storage=session&${NEVER}`)
  await page.evaluate(() => app.store.actions.add('a'))
  await page.reload()
  expect([await idsOf(page), await idsOf(await openTab('name=session&storage=session'))]).toEqual(['a', ''])
})

describe.each(['local', 'indexedDB'])('with the storage "%s"', (storage) => {
  test('a write is stored when the tab closes right after it', async () => {
    const query = `name=closing&storage=${storage}&${NEVER}`
    const page = await openTab(query)
    await page.evaluate(() => {
      app.store.actions.add('a')
      addEventListener('pagehide', () => app.store.state.rows.push({ id: 'b' }))
    })
    await page.close()
    const next = await openTab(query)
    // Closing a tab returns before the tab has finished closing.
    await until(async () => {
      await next.reload()
      await next.evaluate(() => app.ready)
      return (await idsOf(next)) === 'ab'
    })
  })

  test('a write is stored when the page leaves in the same task', async () => {
    const page = await openTab(`name=leaving&storage=${storage}&${NEVER}`)
    await Promise.all([
      page.waitForNavigation(),
      page.evaluate(() => (app.store.actions.add('a'), location.reload())),
    ])
    await page.evaluate(() => app.ready)
    expect(await idsOf(page)).toBe('a')
  })

  test("two tabs without sync keep each other's changes, also when one leaves right after its own", async () => {
    const query = `name=unsynced&storage=${storage}&${NEVER}`
    const [one, two] = [await openTab(query), await openTab(query)]
    await one.evaluate(() => (app.store.actions.rename('from one'), app.saved.flush()))
    const seen = await openTab(query)
    await until(async () => (await stateOf(seen)).title)
    await two.bringToFront()
    await Promise.all([
      two.waitForNavigation(),
      two.evaluate(() => (app.store.actions.add('a'), location.reload())),
    ])
    await two.evaluate(() => app.ready)
    expect(await stateOf(two)).toMatchObject({ title: 'from one', rows: [{ id: 'a' }] })
  })

  test('two tabs with sync: one write is one change in each, and writes at the same moment are all kept', async () => {
    const query = `name=synced-${storage}&storage=${storage}&sync`
    const tabs = [await openTab(query), await openTab(query)]
    await tabs[0].evaluate(() => app.store.actions.add('a'))
    await until(async () => (await idsOf(tabs[1])) === 'a')
    await Promise.all(tabs.map((tab) => tab.evaluate(() => app.saved.flush())))
    expect(await Promise.all(tabs.map((tab) => tab.evaluate(() => app.origins)))).toEqual([
      ['local'],
      ['sync'],
    ])

    const addMany = async (id) => {
      for (let count = 0; count < 50; count++) {
        app.store.actions.add(id)
        await (globalThis as any).scheduler.postTask(() => {})
      }
    }
    await Promise.all(tabs.map((tab, index) => tab.evaluate(addMany, `${index}`)))
    await until(async () => (await Promise.all(tabs.map(idsOf))).every((ids) => ids.length === 101))
    const ids = await idsOf(tabs[0])
    expect([await idsOf(tabs[1]), ids.replace(/[a1]/g, '').length]).toEqual([ids, 50])
    for (const tab of tabs) await tab.evaluate(() => app.saved.flush().then(app.store.dispose))
    expect(await idsOf(await openTab(query))).toBe(ids)
  })
})

test('a tab that was frozen catches up, and an undo there takes back only its own step', async () => {
  const [sleeper, worker] = [await openTab('name=frozen&sync'), await openTab('name=frozen&sync')]
  await sleeper.evaluate(() => {
    for (const id of 'abc') app.store.actions.add(id)
    app.store.actions.finish(2)
  })
  await until(async () => (await stateOf(worker)).rows[2]?.done)
  const session = await sleeper.createCDPSession()
  await session.send('Page.setWebLifecycleState', { state: 'frozen' })
  await worker.evaluate(() => {
    app.store.update((state) => state.rows.shift())
    for (let count = 1; count <= 1200; count++) app.store.actions.rename(`title ${count}`)
  })
  await session.send('Page.setWebLifecycleState', { state: 'active' })
  await until(async () => (await stateOf(sleeper)).title === 'title 1200')
  await sleeper.evaluate(() => app.steps.undo())
  await until(async () => !(await stateOf(worker)).rows[1].done)
  expect(await stateOf(worker)).toEqual(await stateOf(sleeper))
  expect(await idsOf(worker)).toBe('bc')
})

test('an undo history survives a reload', async () => {
  const page = await openTab('name=history&history')
  await page.evaluate(() => [...'ab'].forEach((id) => app.store.actions.add(id)))
  await page.reload()
  await page.evaluate(() => app.steps.undo())
  expect(await idsOf(page)).toBe('a')
})

test('a channel reaches another tab, also with a message posted as the tab closes', async () => {
  const [one, two] = [await openTab('name=chat'), await openTab('name=chat')]
  await two.evaluate(() => void (app.chat = app.createChannel('chat', { source: 'two' })))
  expect(
    await one.evaluate(() => (app.chat = app.createChannel('chat', { batchMs: 600_000 })).ping(2000)),
  ).toEqual(['two'])
  await one.bringToFront()
  await one.evaluate(() => app.chat.post('bye', { n: 1 }))
  await one.close()
  expect((await until(() => two.evaluate(() => app.chat.latest()))).payload).toEqual({ n: 1 })
})

test('the panel shows a key and a history, and flushes, jumps, restores and clears', async () => {
  const page = await openTab(`name=notes&history&sync&panel&${NEVER}`)
  const other = await openTab('name=notes&sync&storage=session')
  await page.bringToFront()
  await page.evaluate(() => {
    localStorage.setItem('storelens:notes:backup', '{"state":{"title":"From a newer app"},"version":4}')
    for (const id of ['milk', 'tea']) app.store.actions.add(id)
    app.steps.save('shopping')
    app.store.actions.rename('Mine')
    return app.saved.flush()
  })
  await until(async () => (await stateOf(other)).title)
  await other.evaluate(() => app.store.actions.rename('Theirs'))
  await until(async () => (await stateOf(page)).title === 'Theirs')
  await page.evaluate(() => app.store.actions.finish(1))
  const panel = await embeddedPanel(page)

  await panel.show('Persisted')
  await panel.waitFor(
    'storelens:notes',
    'localStorage',
    'unsaved',
    '2 differences',
    /Expires .* \(in 24 h\)/,
    'From a newer app',
  )
  await panel.click('button', 'Flush')
  await panel.waitForNo('differences')

  await panel.show('Undo')
  await panel.waitFor(
    'Step 4: finish',
    /rows\[1\]\.done false → true/,
    'no longer applies',
    'Checkpoint: shopping',
  )
  await panel.click('[role=row]', 'Start')
  await panel.waitFor('"rename" cannot be undone: "title" has been changed')
  await panel.click('[role=row]', 'Start')
  await until(async () => (await idsOf(other)) === '')
  await panel.click('button', 'Restore')
  await until(async () => (await idsOf(page)) === 'milktea')

  await panel.show('Timeline')
  await panel.waitFor(/sync notes\.\s?rename/, /undo notes\.\s?jump/)

  await panel.show('Persisted')
  await panel.click('button', 'Clear')
  await panel.click('button', 'Clear for good')
  await panel.waitFor('Nothing is stored')
  expect(await page.evaluate(() => localStorage.getItem('storelens:notes'))).toBeNull()
})
