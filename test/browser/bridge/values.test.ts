import { afterEach, beforeAll, describe, expect, test } from 'vitest'
import { until, type AppPage, type Panel } from '../harness/index.ts'
import { HOSTS, openRow, useHost } from './hosts.ts'

describe.each(HOSTS)('values in %s', (name) => {
  const host = useHost(name)
  let page: AppPage
  let panel: Panel

  beforeAll(async () => {
    page = await host.chromium.open(host.site.url + host.file)
    await page.setViewport({ width: 1500, height: 1600 })
    panel = await host.openPanel(page)
  })
  afterEach(() => expect(page.errors).toEqual([]))

  /** Leaves the page with one store, whose state is this expression. */
  async function show(state: string) {
    await page.evaluate(`counter.dispose(); window.store?.dispose()
      window.store = createStore('values', { state: ${state}, actions: { take() {} } }); undefined`)
    await panel.show('Stores')
  }

  test('each type is shown as what it is, and a jump gives it back', async () => {
    await show(`window.original = {
      big: 7n, nothing: undefined, nan: NaN, zero: -0, symbol: Symbol('tag'), date: new Date(0), invalid: new Date(NaN),
      pattern: /a+/g, map: new Map([[1n, 'one']]), set: new Set(['a']), error: new RangeError('too far'),
      callback: function pay() {}, point: new (class Point { x = 3 })(),
    }`)
    await panel.waitFor(
      'big 7n nothing undefined nan NaN zero -0 symbol Symbol(tag) date Date(1970-01-01T00:00:00.000Z) invalid Invalid Date pattern /a+/g',
      'Map(1) {1n => "one"}',
      'Set(1) {"a"}',
      'RangeError: too far',
      'ƒ pay()',
      'Point {x: 3}',
    )

    await page.evaluate(`store.set('big', 8n)
      store.setState(Object.fromEntries(Object.keys(original).map((key) => [key, 'gone'])))`)
    await panel.show('Timeline')
    await panel.waitFor('values.set("big", 8n)', 'values.setState')
    await panel.click('button', 'Step back')
    await panel.waitFor('The app is in the past')
    const differing = `Object.keys(original).filter((key) => !Object.is(store.getState()[key], original[key]))`
    expect(await page.evaluate(differing)).toEqual(['big'])
    await panel.click('button', 'Back to the present')
    await until(() => page.evaluate(`store.getState().map === 'gone'`))
  })

  test('a cycle is a reference, and an object with 2 ** 60 ways to it opens at once', async () => {
    await show(`(() => {
      const ring = { name: 'ring' }
      ring.self = ring
      let ways = { end: true }
      for (let level = 0; level < 60; level++) ways = { left: ways, right: ways }
      return { ring, ways }
    })()`)
    await panel.waitFor('self ‹circular›', /left.*right/)
    await (await panel.find('input[type=search]')).type('end')
    await panel.waitFor(/ways(\.left){60}\.end/)
    await (await panel.find('input[type=search]')).click({ count: 3 })
    await panel.window.keyboard.press('Backspace')
  })

  test("the browser's and React's objects are one line each, in the state and as arguments", async () => {
    await show(`{
      node: document.getElementById('root'), element: createElement('li'), event: new MouseEvent('click'),
      bytes: new Uint8Array(50e6), buffer: new ArrayBuffer(50e6), file: new Blob(['abc']), window,
    }`)
    await panel.waitFor(
      'node <div#root> element <li /> event MouseEvent click',
      'bytes Uint8Array (50000000 bytes) buffer ArrayBuffer (50000000 bytes) file Blob (3 bytes) window Window',
    )
    await page.evaluate(`store.actions.take(document.body, new Float64Array(5e6))`)
    await panel.show('Timeline')
    await panel.waitFor('values.take(<body>, Float64Array (40000000 bytes))')
  })

  test('an object that throws or lies is unreadable, and the app notices nothing', async () => {
    await page.evaluate(`(async () => {
      const frame = Object.assign(document.createElement('iframe'), { src: '${host.site.otherUrl}empty.html', hidden: true })
      await new Promise((loaded) => document.body.append(Object.assign(frame, { onload: loaded })))
      const { proxy: revoked, revoke } = Proxy.revocable({}, {})
      revoke()
      window.reads = 0
      window.liars = new (class Liars {
        revoked = revoked
        throwing = new Proxy({}, { ownKeys() { throw new Error('no') } })
        imitation = Object.create(Map.prototype)
        foreign = frame.contentWindow
        getter = { get total() { return ++reads } }
        watched = new Proxy({ plain: 1 }, { get: () => ++reads })
      })()
    })()`)
    await show('{ liars }')
    await page.evaluate('reads = 0; store.actions.take(liars)')
    await panel.waitFor(
      'revoked ‹unreadable› throwing ‹unreadable› imitation ‹unreadable› foreign ‹unreadable›',
      'total: ‹unreadable: getter›',
      'watched {plain: 1}',
    )
    await panel.show('Timeline')
    await panel.waitFor('values.take(Liars')
    expect(await page.evaluate('reads')).toBe(0)
  })

  test('a large state opens with little traffic, and is fetched a page at a time', async () => {
    await page.evaluate(`window.traffic = 0
      addEventListener('message', ({ data }) => (traffic += data.json?.length ?? 0))`)
    await show(`{
      text: 'a'.repeat(100_000) + 'second page ' + 'z'.repeat(4_899_988),
      rows: Array.from({ length: 100_000 }, (_, id) => ({ id, title: ('row ' + id + ' ').padEnd(80, '.') })),
    }`)
    await panel.waitFor('(5,000,000 characters)', '(100,000)')
    expect(await page.evaluate('traffic')).toBeLessThan(50_000)
    for (const row of ['rows', '[20,000 … 29,999]', '[20,300 … 20,399]']) await openRow(panel, row)
    await panel.waitFor('row 20300 ')
    for (const row of ['text', '[100,000 … 199,999]']) await openRow(panel, row)
    await panel.waitFor('second page zzz')
    expect(await page.evaluate('traffic')).toBeLessThan(250_000)
  })

  test('markup stays text, and __proto__ is a key like any other, also in an edit', async () => {
    await show(
      `JSON.parse(${JSON.stringify(
        '{ "<img src=x onerror=hacked=1>": "<script>hacked=1</script>", "link": "javascript:hacked=1", "__proto__": { "admin": false } }',
      )})`,
    )
    await panel.waitFor(
      '<img src=x onerror=hacked=1> "<script>hacked=1</script>"',
      '"javascript:hacked=1"',
      '__proto__ {admin: false}',
    )
    expect(await panel.texts('[role=tree] :is(img, script, a[href])')).toEqual([])

    await (await panel.find('[role=treeitem]', 'link')).click({ count: 2 })
    await (await panel.find('[aria-label^="New value"]')).click({ count: 3 })
    await panel.window.keyboard.type('{ __proto__: { admin: true } }\n')
    const edited = '"link":{"__proto__":{"admin":true}}'
    await until(async () =>
      ((await page.evaluate('JSON.stringify(store.getState())')) as string).includes(edited),
    )
    expect(
      await page.evaluate('[({}).admin, store.getState().link.admin, window.hacked].map(String)'),
    ).toEqual(Array(3).fill('undefined'))
    expect(await panel.frame.evaluate('[({}).admin, window.hacked].map(String)')).toEqual(
      Array(2).fill('undefined'),
    )
  })
})
