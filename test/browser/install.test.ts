import { execFile } from 'node:child_process'
import { cp, mkdir, mkdtemp, readFile, readdir, rm, writeFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join, relative } from 'node:path'
import { pathToFileURL } from 'node:url'
import { promisify } from 'node:util'
import { Client } from '@modelcontextprotocol/sdk/client/index.js'
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js'
import { preview } from 'vite'
import { afterAll, beforeAll, expect, test, vi } from 'vitest'
import { entries, root } from '../../scripts/entries.js'
import { chromiumFlags, findChromium } from '../../scripts/chromium.js'
import { start, writeHiddenChrome } from './command/command.ts'
import { embeddedPanel, launchChromium } from './harness/index.ts'

const INSTALL_MS = 900_000

/** As in a user's shell: nothing of the test runner's or of `npm test`'s own environment. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(NODE_ENV|VITEST.*|npm_(package|lifecycle)_.*|npm_config_local_prefix)$/.test(name),
  ),
)

async function run(cwd: string, command: string, ...args: string[]) {
  try {
    return (await promisify(execFile)(command, args, { cwd, env, shell: process.platform === 'win32' }))
      .stdout
  } catch (error: any) {
    throw new Error(`${command} ${args.join(' ')} failed:\n${error.stdout}${error.stderr}`, { cause: error })
  }
}

const page = (script: string) =>
  `<!doctype html><div id="root"></div><script type="module" src="/${script}"></script>`
const app = {
  'package.json': '{ "private": true, "type": "module" }',
  'tsconfig.json': JSON.stringify({
    compilerOptions: {
      strict: true,
      jsx: 'react-jsx',
      module: 'esnext',
      target: 'es2022',
      moduleResolution: 'bundler',
      noEmit: true,
      types: [],
    },
  }),
  'index.html': page('staging.ts'),
  'plain/index.html': page('main.tsx'),
  'plain/main.tsx': `
    import { createRoot } from 'react-dom/client'
    import { createStore } from 'storelens'
    import { persist } from 'storelens/persist'
    import { useStore } from 'storelens/react'
    import { undoable } from 'storelens/undo'

    const cart = createStore('cart', { state: { count: 0 }, actions: { add(n: number) { this.count += n } } })
    persist(cart)
    undoable(cart)
    // @ts-expect-error The argument is a number.
    export const wrong = () => cart.actions.add('1')
    const Cart = () => <button onClick={() => cart.actions.add(2)}>{useStore(cart, 'count').toFixed(1)}</button>
    createRoot(document.getElementById('root')!).render(<Cart />)`,
  'staging.ts': `
    import { mountPanel } from 'storelens/panel'
    import './plain/main'
    mountPanel({ open: true })`,
  // The drivers are the checkout's own, so that the package is seen to need neither.
  'watch.mjs': `
    import { createRequire } from 'node:module'
    import * as imported from 'storelens/e2e'
    const [checkout, address, launch] = process.argv.slice(2)
    const drivers = createRequire(checkout)
    const uses = {
      'old.json': [imported, drivers('playwright-core').chromium],
      'new.json': [createRequire(import.meta.url)('storelens/e2e'), drivers('puppeteer-core')],
    }
    for (const [file, [{ watchPage }, driver]] of Object.entries(uses)) {
      const browser = await driver.launch(JSON.parse(launch))
      try {
        const page = await browser.newPage()
        const lens = await watchPage(page)
        await page.goto(address)
        await page.waitForSelector('#root button')
        await page.click('#root button')
        await lens.save(file)
      } finally {
        await browser.close()
      }
    }`,
  'steps.mjs': `export default (page, step) => step('add', () => page.locator('#root button').click())`,
  'lens.ts': `
    import { watchPage, type Finding, type WatchablePage } from 'storelens/e2e'
    export const findings = async (page: WatchablePage): Promise<Finding[]> =>
      (await (await watchPage(page, { maps: 'dist' })).report()).findings
    // @ts-expect-error It takes a page.
    export const wrong = () => watchPage('address')`,
  'types.ts': Object.keys(entries)
    .map((name, index) => `export * as entry${index} from '${name}'`)
    .join('\n'),
}

let work: string
let checkout: string
beforeAll(async () => {
  work = await mkdtemp(join(tmpdir(), 'storelens-install-'))
  // A repository of the files as they are now, so that uncommitted work is tested too.
  checkout = join(work, 'storelens')
  const isBuilt = (path: string) =>
    /(^|[\\/])(node_modules|\.git|\.cache)$|^(dist|build)$/.test(relative(root, path))
  await cp(root, checkout, { recursive: true, filter: (path) => !isBuilt(path) })
  await run(checkout, 'git', 'init')
  await run(checkout, 'git', 'add', '.')
  await run(
    checkout,
    'git',
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.com',
    'commit',
    '--no-gpg-sign',
    '-qm',
    'Test',
  )
})
afterAll(() => rm(work, { recursive: true, force: true }))

const sources = {
  async tarball() {
    await run(root, 'npm', 'pack', '--pack-destination', work)
    return join(
      work,
      (await readdir(work)).find((name) => name.endsWith('.tgz'))!,
    )
  },
  git: async () => `git+${pathToFileURL(checkout)}`,
}

/** `run`, `watch` and `mcp`, in an app that has installed no driver and no SDK. */
async function expectCommandsToWork(cwd: string, address: string) {
  const installed = await readdir(join(cwd, 'node_modules'))
  expect(installed.filter((name) => /puppeteer|playwright|modelcontext|zod/.test(name))).toEqual([])
  const folder = join(cwd, 'node_modules/storelens/dist/esm/cli')
  const notices = await readFile(join(folder, 'THIRD-PARTY-LICENSES.md'), 'utf8')
  for (const name of ['puppeteer-core', '@puppeteer/replay', '@modelcontextprotocol/sdk'])
    expect(notices).toContain(`## ${name} `)

  const command = join(folder, 'storelens.js')
  const options = { cwd, env: { CHROME_PATH: await writeHiddenChrome(cwd) } }
  const replayed = await start(command, ['run', 'steps.mjs', '--url', address, '--out', 'run.json'], options)
    .ended
  expect([replayed.status, replayed.out]).toEqual([0, expect.stringContaining('`cart.add`')])

  const { child, printed, ended } = start(command, ['watch', address], options)
  await vi.waitFor(() => expect(printed.err).toContain('Watching'), 60_000)
  child.kill('SIGINT')
  expect(await ended).toMatchObject({ status: 0, out: expect.stringContaining('load:') })

  const client = new Client({ name: 'test', version: '1' })
  await client.connect(new StdioClientTransport({ command: process.execPath, args: [command, 'mcp'], cwd }))
  const answer = await client.callTool({
    name: 'explain',
    arguments: { recording: 'run.json', interaction: 2 },
  })
  await client.close()
  expect(JSON.stringify(answer.content)).toContain('Cart: heard `cart.add`')
}

test.for([
  ['tarball', 18],
  ['git', 19],
] as const)(
  'from a %s, a fresh Vite app on React %i gets types, a store, the panel, watchPage and the command, and ships no devtools unasked',
  { timeout: INSTALL_MS },
  async ([source, react], { onTestFinished }) => {
    const folder = join(work, `app-${source}`)
    await mkdir(join(folder, 'plain'), { recursive: true })
    for (const [name, text] of Object.entries(app)) await writeFile(join(folder, name), text)
    const { devDependencies, version } = JSON.parse(await readFile(join(root, 'package.json'), 'utf8'))
    const packages = [
      ...['react', 'react-dom', '@types/react', '@types/react-dom'].map((name) => `${name}@${react}`),
      ...['vite', 'typescript'].map((name) => `${name}@${devDependencies[name]}`),
    ]
    await run(
      folder,
      'npm',
      'install',
      '--prefer-offline',
      '--no-audit',
      await sources[source](),
      ...packages,
    )
    await run(folder, 'npx', 'tsc')

    const names = JSON.stringify(Object.keys(entries))
    await run(folder, 'node', '--input-type=module', '-e', `for (const name of ${names}) await import(name)`)
    await run(folder, 'node', '--input-type=commonjs', '-e', `for (const name of ${names}) require(name)`)

    await run(folder, 'npx', 'vite', 'build', 'plain')
    await run(folder, 'npx', 'vite', 'build', '--sourcemap')
    const shipped = async (assets: string) =>
      (
        await Promise.all(
          (await readdir(join(folder, assets))).map((name) => readFile(join(folder, assets, name), 'utf8')),
        )
      ).join()
    const [plain, staging] = [await shipped('plain/dist/assets'), await shipped('dist/assets')]
    for (const sign of ['storelens.agent', 'attachShadow', 'Subscriptions', 'whileConnected']) {
      expect([sign, staging.includes(sign), plain.includes(sign)]).toEqual([sign, true, false])
    }

    const server = await preview({ configFile: false, root: folder, preview: { port: 0, host: '127.0.0.1' } })
    onTestFinished(() => server.close())
    const launch = JSON.stringify({ executablePath: await findChromium(), args: chromiumFlags })
    await run(folder, 'node', 'watch.mjs', join(root, 'package.json'), server.resolvedUrls!.local[0], launch)
    const command = (...args: string[]) => run(folder, 'npx', '--no', '--', 'storelens', ...args)
    expect(await command('--version')).toBe(`${version}\n`)
    expect(await command('report', 'new.json')).toMatch(/Cart heard `cart.add` at plain\/main\.tsx:\d+/)
    expect(await command('report', 'new.json', '--against', 'old.json', '--maps', 'dist')).toContain('Passed')
    await expect(command('report', 'none.json')).rejects.toMatchObject({ cause: { code: 2 } })

    await expectCommandsToWork(folder, server.resolvedUrls!.local[0])

    const chromium = await launchChromium()
    onTestFinished(() => chromium.close())
    const tab = await chromium.open(server.resolvedUrls!.local[0])
    const panel = await embeddedPanel(tab)
    await tab.click('#root button')
    await panel.show('Renders')
    await panel.waitFor('cart.add', 'count')
    expect(await tab.$eval('#root button', (button) => button.textContent)).toBe('2.0')
    expect(tab.errors.filter((error) => !error.includes('404'))).toEqual([])
  },
)
