import { readFileSync } from 'node:fs'
import { describe, expect, onTestFinished, test } from 'vitest'
import { embeddedPanel, until } from '../harness/index.ts'
import { HOSTS, useHost } from './hosts.ts'

const hello = (panel: string) => ({
  storelens: 1,
  to: 'agent',
  json: JSON.stringify({ type: 'hello', panel }),
})
const addFrame = (attributes: object) =>
  `new Promise((onload) => document.body.append(Object.assign(document.createElement('iframe'), ${JSON.stringify(attributes)}, { onload })))`

describe.each(HOSTS)('the connection to %s', (name) => {
  const host = useHost(name)

  test('a panel that opens late has the stores, their state and the recent timeline', async () => {
    const page = await host.openPage()
    if (!host.inDevTools) await (await host.openPanel(page)).click('button', 'Close Storelens')
    await page.click('#root button')
    await page.evaluate('counter.actions.add(41)')
    if (!host.inDevTools) await page.click('storelens-panel >>> .launcher')
    const panel = await host.openPanel(page)
    await panel.waitFor('count 42')
    await panel.show('Timeline')
    await panel.waitFor(/counter\.add\(1, React event click\).*counter\.add\(41\)/)
    await panel.show('Stores')
    expect(page.errors).toEqual([])
  })

  test('it follows a reload, a navigation and the page cache, and never shows a dead page', async () => {
    const page = await host.openPage()
    const panel = await host.openPanel(page)
    await page.evaluate('counter.actions.add(5)')
    await panel.waitFor('count 5')
    await page.reload()
    await panel.waitFor('count 0')

    await page.evaluate(
      `counter.actions.add(7); addEventListener('pageshow', (event) => (window.cached = event.persisted))`,
    )
    await page.goto(`${host.site.url}${host.file}?name=second`)
    expect(await panel.waitFor('second')).not.toContain('count 7')
    await page.goto(`${host.site.otherUrl}empty.html`)
    if (host.inDevTools) await panel.waitFor('No stores on this page')

    await page.evaluate('setTimeout(() => history.go(-2))')
    await until(() => page.evaluate('window.cached').catch(() => false))
    await panel.waitFor('count 7')
    await page.evaluate(`history.pushState(null, '', '/elsewhere'); counter.actions.add(1)`)
    await panel.waitFor('count 8')
  })

  test('it is still there after the page has been frozen, as an idle tab is', async () => {
    const page = await host.openPage()
    const panel = await host.openPanel(page)
    await panel.waitFor('count 0')
    const session = await page.createCDPSession()
    await session.send('Page.setWebLifecycleState', { state: 'frozen' })
    await session.send('Page.setWebLifecycleState', { state: 'active' })
    await session.send('Emulation.setFocusEmulationEnabled', { enabled: true })
    await page.evaluate('counter.actions.add(3)')
    await panel.waitFor('count 3')
  })

  test('the list follows a store that comes late, is made again by hot reload, and is disposed', async () => {
    const page = await host.openPage()
    const panel = await host.openPanel(page)
    const listed = (names: string[]) =>
      until(
        async () => `${await panel.texts('[role=grid][aria-label=Stores] .store-line')}` === `${names}`,
        panel.text,
      )
    await page.evaluate(
      `window.hot = { data: {} }; window.old = createStore('late', { state: { version: 1 }, hot })`,
    )
    await listed(['counter', 'late'])
    await page.evaluate(
      `window.late = createStore('late', { state: { version: 1, added: 'by the edit' }, hot }); counter.dispose()`,
    )
    // A production build has no hot reload.
    if (!host.inDevTools) await page.evaluate('old.dispose()')
    await panel.waitFor('by the edit')
    await listed(['late'])
    await page.evaluate('late.dispose()')
    await panel.waitFor('No stores on this page')
  })

  test('two tabs never mix', async () => {
    const open = async (store: string) => {
      const page = await host.openPage(`${host.site.url}${host.file}?name=${store}`)
      return { page, panel: await host.openPanel(page) }
    }
    const [left, right] = [await open('apples'), await open('pears')]
    await left.page.bringToFront()
    await left.page.reload()
    await left.page.evaluate('counter.actions.add(11)')
    expect(await left.panel.waitFor('apples', 'count 11')).not.toContain('pears')
    await right.page.bringToFront()
    await right.page.evaluate('counter.actions.add(22)')
    expect(await right.panel.waitFor('pears', 'count 22')).not.toContain('apples')
  })

  test('a strict content security policy with Trusted Types sees no violation', async () => {
    host.strict = true
    onTestFinished(() => void (host.strict = false))
    const page = await host.openPage()
    const panel = await host.openPanel(page)
    await page.click('#root button')
    await panel.waitFor('count 1')
    for (const tab of ['Timeline', 'Renders', 'Subscriptions', 'Persisted', 'Undo', 'Matches', 'Stores'])
      await panel.show(tab)
    expect(
      await (await panel.find('[role=tablist]')).evaluate((tabs) => getComputedStyle(tabs).display),
    ).toBe('flex')
    expect(page.errors).toEqual([])
    await expect(page.evaluate(`document.body.innerHTML = '<b></b>'`)).rejects.toThrow('TrustedHTML')
  })

  test.each(['before', 'after'])(
    "React DevTools' hook, installed %s us, still hears each commit",
    async (order) => {
      const page = await host.openPage('about:blank')
      const backend = readFileSync('node_modules/react-devtools-core/dist/backend.js', 'utf8')
      const install = `${backend}\n;ReactDevToolsBackend.initialize()`
      const url = host.site.url + host.file
      if (order === 'before') await page.evaluateOnNewDocument(install)
      else {
        // The page's own first script: after the extension's, and before React.
        const html = await (await fetch(url)).text()
        await page.setRequestInterception(true)
        page.on('request', (request) => {
          if (request.url() === url)
            void request.respond({
              contentType: 'text/html',
              body: html.replace('<head>', '<head><script src="/hook.js"></script>'),
            })
          else if (request.url().endsWith('/hook.js'))
            void request.respond({ contentType: 'text/javascript; charset=utf-8', body: install })
          else void request.continue()
        })
      }
      await page.goto(url)
      const panel = await host.openPanel(page)
      await page.evaluate(`{
      const hook = __REACT_DEVTOOLS_GLOBAL_HOOK__
      const { onCommitFiberRoot } = hook
      window.seen = []
      hook.onCommitFiberRoot = (id, root, ...rest) => {
        if (root.containerInfo.id === 'root') seen.push(root.containerInfo.textContent)
        return onCommitFiberRoot(id, root, ...rest)
      }
    }`)
      await page.click('#root button')
      await page.click('#root button')
      await panel.waitFor('count 2')
      expect([await page.evaluate('seen'), page.errors]).toEqual([['1', '2'], []])
    },
  )

  test('messages from another window are ignored, and none is posted to any origin but its own', async () => {
    const page = await host.openPage('about:blank')
    await page.evaluateOnNewDocument(`{
      window.post = postMessage
      window.posted = []
      window.postMessage = (data, target) => (posted.push({ data, target }), post(data, target))
    }`)
    await page.goto(host.site.url + host.file)
    const panel = await host.openPanel(page)
    await panel.waitFor('count 0')
    const posted = () =>
      page.evaluate('posted') as Promise<{ data: { to: string; json: string }; target: string }[]>
    const snapshot = (await posted()).find(({ data }) => data.json.includes('"snapshot"'))!.data
    const store = JSON.parse(snapshot.json).updates.find(({ table }) => table === 'stores').rows[0].id
    const edit = (value: number) => ({
      ...hello(''),
      json: JSON.stringify({
        type: 'request',
        panel: 'other',
        id: 1,
        command: 'set',
        input: { store, path: ['count'], value },
      }),
    })
    const forged = JSON.stringify([
      hello('other'),
      edit(666),
      { ...snapshot, json: snapshot.json.replace('counter', 'forged') },
    ])

    for (const origin of [host.site.url, host.site.otherUrl]) {
      await page.evaluate(addFrame({ src: `${origin}empty.html` }))
      const frame = await page.waitForFrame(`${origin}empty.html`)
      // Through the wrapper above, a message would come from the parent itself.
      const send = origin === host.site.url ? 'post' : 'postMessage'
      await frame.evaluate(`for (const data of ${forged}) parent.${send}(data, '${host.site.url}')`)
    }
    await page.evaluate('counter.actions.add(1)')
    expect(await panel.waitFor('count 1')).not.toContain('forged')
    expect(await page.evaluate('counter.getState().count')).toBe(1)

    // The same messages are obeyed when they come from the page's own window.
    await page.evaluate(
      `for (const data of ${JSON.stringify([hello('other'), edit(9)])}) postMessage(data, '/')`,
    )
    await panel.waitFor('count 9')
    const targets = (await posted()).filter(({ data }) => data.to === 'panel').map(({ target }) => target)
    expect(new Set(targets)).toEqual(new Set(['/']))
  })

  test("each frame's stores are listed under it, or in its own embedded panel", async () => {
    const page = await host.openPage()
    const panel = await host.openPanel(page)
    const [near, far] = [
      `${host.site.url}${host.file}?name=near`,
      `${host.site.otherUrl}${host.file}?name=far`,
    ]
    for (const src of [near, far]) await page.evaluate(addFrame({ src, width: 700, height: 400 }))
    await (await page.waitForFrame(far)).evaluate('counter.actions.add(77)')

    if (!host.inDevTools) {
      for (const [url, shown] of [
        [near, /near.*count 0|count 0.*near/],
        [far, /count 77/],
      ] as const) {
        expect(await (await embeddedPanel(page, await page.waitForFrame(url))).waitFor(shown)).not.toContain(
          'counter',
        )
      }
      return expect(await panel.waitFor('counter')).not.toMatch(/\bnear\b|\bfar\b/)
    }
    const html = await (await fetch(near)).text()
    await page.evaluate(addFrame({ srcdoc: html }))
    await panel.waitFor(/localhost\S+ counter localhost\S+ near 127\.0\.0\.1\S+ far about:srcdoc counter/)
    await panel.click('[aria-label=Stores] [role=row]', 'far')
    await panel.waitFor('count 77')
    await page.evaluate(`document.querySelectorAll('iframe')[1].remove()`)
    await panel.waitForNo('127.0.0.1')
    await panel.waitFor('near')
  })
})
