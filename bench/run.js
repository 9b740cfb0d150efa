// Runs the suites in Chromium. `npm run bench -- rows match` runs only those whose file names start so.
import { readdirSync } from 'node:fs'
import { cpus } from 'node:os'
import puppeteer from 'puppeteer-core'
import { build, preview, runnerImport } from 'vite'
import { chromiumFlags, findChromium } from '../scripts/chromium.js'
import { root, sourceAliases } from '../scripts/entries.js'
import { ISOLATED } from './isolation.js'
import { formatResult } from './report.js'

// If it is unset, loading a driver sets it to "development", and each later page would get that build of React.
process.env.NODE_ENV = 'production'

const [names, flags] = [false, true].map((isFlag) =>
  process.argv.slice(2).filter((word) => word.startsWith('--') === isFlag),
)
const suites = readdirSync(`${root}bench/suites`).filter(
  (file) => /\.tsx?$/.test(file) && (!names.length || names.some((name) => file.startsWith(name))),
)
if (!suites.length) throw new Error(`No suite in bench/suites starts with ${names.join(' or ')}.`)

/** On a busy machine, the time for which the page's thread ran is steadier than the time that passed. */
async function useThreadTime(page) {
  const session = await page.createCDPSession()
  await session.send('Performance.enable', { timeDomain: 'threadTicks' })
  await page.exposeFunction('threadTime', async () => {
    const { metrics } = await session.send('Performance.getMetrics')
    return metrics.find(({ name }) => name === 'ThreadTime').value * 1000
  })
}

async function runInPage(file) {
  const config = {
    configFile: false,
    logLevel: 'error',
    root: `${root}bench`,
    resolve: {
      alias: [...sourceAliases, { find: 'bench-suite', replacement: `${root}bench/suites/${file}` }],
    },
    build: { outDir: `${root}build/bench`, emptyOutDir: true, minify: false },
    preview: { port: 0, host: '127.0.0.1', headers: ISOLATED },
  }
  await build(config)
  const server = await preview(config)
  const browser = await puppeteer.launch({
    executablePath: await findChromium(),
    protocolTimeout: 0,
    args: [...chromiumFlags, '--js-flags=--expose-gc', '--enable-precise-memory-info'],
  })
  try {
    const page = await browser.newPage()
    page.on('pageerror', (error) => console.error(error))
    if (flags.includes('--cpu')) await useThreadTime(page)
    await page.goto(`${server.resolvedUrls.local[0]}?${flags.map((flag) => flag.slice(2)).join('&')}`)
    return await page.evaluate(() => window.suite())
  } finally {
    await browser.close()
    await server.close()
  }
}

/** A suite named `*.driver.ts` runs here, and starts its own browser. */
async function runInNode(file) {
  const { module } = await runnerImport(`${root}bench/suites/${file}`, { resolve: { alias: sourceAliases } })
  return module.default()
}

console.log(
  `${cpus().length} × ${cpus()[0].model}. A ratio is the first entrant's figure over that line's.\n`,
)
for (const file of suites) {
  const results = await (file.endsWith('.driver.ts') ? runInNode(file) : runInPage(file))
  console.log(`# ${file}\n\n${results.map(formatResult).join('\n\n')}\n`)
}
