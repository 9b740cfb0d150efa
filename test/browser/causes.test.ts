import { readFileSync } from 'node:fs'
import { watchPage } from 'storelens/e2e'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { root } from '../../scripts/entries.js'
import { launchChromium, serveSite } from './harness/index.ts'

const FOLDER = 'test/browser/fixtures/causes'
const STEPS = 4

/** Each program, a word of its cure, and the names that its finding is about. */
const FAULTY = [
  ['zustand', /selector.*useShallow/, ['useLibrary']],
  ['redux', /shallowEqual/, ['useAppSelector']],
  ['connect', /createSelector/, ['mapStateToProps']],
  ['query', /spread reads them all/, ['useQuery']],
  ['swr', /spread reads them all/, ['useSWR']],
  ['jotai', /useSetAtom/, ['useAtom']],
  ['mobx', /computed/, ['observer']],
  ['hook-form', /useWatch/, ['watch()']],
  ['react-router', /each navigation.*take no selector/, ['useLocation']],
  ['tanstack-router', /`pathname` in place of `href`/, ['useLocation']],
  ['table-state', /all that is given `table`/, ['useReactTable']],
  ['table-columns', /`columns` with useMemo/, ['columns']],
  ['own-hook', /`useWidth\(\)`.*only to what it shows/, ['useWidth']],
  ['wide-context', /`useSession\(\)`.*`loans` into a separate context/, ['SessionContext', 'loans']],
  ['context-for-handlers', /`Desk` needs it only in handlers/, ['LoansContext', 'loans']],
  ['state-too-high', /used only by `<input>`/, ['note']],
  ['state-is-list', /`Book` in memo/, []],
  ['frequent-update', /each key.*useDeferredValue/, ['text']],
  ['inline-props', /`style`, `tags` and `onPick`/, ['style', 'tags', 'onPick']],
  ['styled', /top level/, ['Badge']],
  ['lazy', /top level/, ['LateShelf']],
  ['callback-in-map', /updater function.*outside the loop/, ['counts']],
  ['reconnecting', /cleaned up and set up again.*top level/, ['join', 'settings']],
  ['slow-memo', /worked out again/, ['order']],
  ['fetch-loop', /after a request/, ['query']],
  ['state-loop', /`wanted` with useMemo/, ['wanted']],
  ['long-list', /400 rows.*virtual/, ['Book']],
  ['not-compiled', /skipped `Before`/, []],
] as const
const FINE = [
  'fine-table',
  'fine-table-body',
  'fine-form',
  'fine-flag',
  'fine-canvas',
  'fine-effects',
  'fine-list',
]

/** These cures spare time, mounts or rows, and not renders, or rest on how fast the keys come. */
const SPARES_NO_RENDERS = /^(table-columns|styled|lazy|slow-memo|reconnecting|frequent-update)$/

function markIn(name) {
  const lines = readFileSync(`${FOLDER}/programs/${name}.tsx`, 'utf8').split('\n')
  const at = lines.findIndex((line) => line.includes('// at: '))
  return { fault: lines[at].split('at: ')[1], line: at + 2 }
}

let chromium
beforeAll(async () => void (chromium = await launchChromium()))
afterAll(() => chromium.close())

describe.each(['development', 'production'] as const)('a %s build', (mode) => {
  let site
  const pages = {}
  beforeAll(async () => {
    site = await serveSite(FOLDER, {
      mode,
      sourcemap: true,
      configFile: `${root}${FOLDER}/compiler.config.js`,
    })
    for (const form of ['Before', 'After']) {
      const page = await chromium.browser.newPage()
      pages[form] = { page, lens: await watchPage(page, { profile: mode === 'production' }) }
      await page.goto(site.url)
    }
  })
  afterAll(async () => {
    for (const { page, lens } of Object.values<any>(pages)) await lens.stop().then(() => page.close())
    await site.close()
  })

  /** The report, and the page's text after each step. */
  async function run(name, form) {
    const { page, lens } = pages[form]
    await page.bringToFront()
    await lens.clear()
    await page.evaluate((name, form) => window.show(name, form), name, form)
    const control = await page.waitForSelector(`#${name} :is(#go, #text)`)
    const texts = []
    const settle = async () => {
      await page.evaluate(() => new Promise((done) => setTimeout(() => requestAnimationFrame(done), 25)))
      await page.waitForSelector('#busy', { hidden: true })
    }
    await settle()
    for (let step = 0; step < STEPS; step++) {
      if (await control.evaluate(({ id }) => id === 'text')) await control.type('a')
      else await control.click()
      await settle()
      texts.push(
        await page.$eval('#root', (root) =>
          [root.textContent, ...[...root.querySelectorAll('ul')].map(({ title }) => title)].join(),
        ),
      )
    }
    return { ...(await lens.report()), texts }
  }

  test.each(FAULTY)(
    '%s: the first finding is the cause, and its cure keeps the page',
    async (name, advice, names) => {
      const { fault, line } = markIn(name)
      const [before, after] = [await run(name, 'Before'), await run(name, 'After')]
      const [first] = before.findings
      expect(first).toMatchObject({
        fault,
        names,
        at: { file: expect.stringMatching(`${name}.tsx$`), line },
        library: null,
        advice: expect.stringMatching(advice),
      })
      expect(before.findings.filter((finding) => finding.fault === fault)).toHaveLength(1)
      expect(after.findings.map((finding) => finding.fault)).not.toContain(fault)

      if (name === 'long-list') expect(before.texts[0].startsWith(after.texts[0].slice(0, -1))).toBe(true)
      else expect(after.texts).toEqual(before.texts)
      // A cure may add a small component, which renders in the place of the large one.
      if (!SPARES_NO_RENDERS.test(name))
        expect(before.totals.renders - after.totals.renders).toBeGreaterThanOrEqual(first.renders * 0.8)
    },
  )

  test.each(FINE)('%s: a look-alike gets no finding', async (name) => {
    const { findings, totals } = await run(name, 'Before')
    expect(totals.renders).toBeGreaterThan(STEPS * 2)
    expect(findings.map(({ advice }) => advice)).toEqual([])
  })

  test('the first wake has the component’s own call, and says whether the page changed', async () => {
    const { interactions } = await run('wide-context', 'Before')
    const { renders, findings } = interactions.find(({ event }) => event === 'click')
    const woken = renders.filter(({ causes }) => causes[0].via)
    expect(
      woken.map(({ component, changed, causes: [cause] }) => [
        component,
        changed,
        cause.name ?? cause.state,
        cause.via.hook,
      ]),
    ).toEqual([
      ['Session', true, 'loans', 'useState'],
      ['Loans', true, 'SessionContext', 'useSession'],
      ['Greeting', false, 'SessionContext', 'useSession'],
    ])
    expect(findings).toEqual([0])
  })
})
