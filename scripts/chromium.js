import { spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { root } from './entries.js'
import { CHROMIUM, findInstalled, FIREFOX, isProgram, isRoot, lookFor } from './installed-browsers.js'

const { env, platform } = process
const downloads = join(root, '.cache', 'browsers')

/** Progress goes to stderr, because stdout is the browser's path. */
const say = (text) => console.error(text)

function aptGet(...args) {
  // A machine that has just started may still be installing something of its own.
  const { error, status, stderr } = spawnSync('apt-get', ['-o', 'DPkg::Lock::Timeout=120', ...args], {
    stdio: ['ignore', 'ignore', 'pipe'],
    encoding: 'utf8',
    env: { ...env, DEBIAN_FRONTEND: 'noninteractive' },
  })
  if (error) throw new Error(error.code === 'ENOENT' ? 'this system has none' : error.message)
  return status === 0 ? undefined : stderr.trim().split('\n').at(-1) || `it ended with status ${status}`
}

function installWithApt(browser) {
  if (platform !== 'linux' || !isRoot) throw new Error('it needs Linux and root')
  say(`Found no ${browser.title}. Installing it with apt-get, which takes about half a minute.`)
  // One source that cannot be reached fails the update, though another may have the package.
  aptGet('update')
  const failure = aptGet('install', '-y', '--no-install-recommends', browser.debianPackage)
  const path = lookFor(browser)
  if (!path) throw new Error(failure ?? `${browser.debianPackage} brought no program`)
  return path
}

/** Puppeteer's own download, kept in the project. Nothing is fetched if it is there already. */
async function download({ title, download: browser }) {
  const browsers = await import('@puppeteer/browsers')
  const { PUPPETEER_REVISIONS } = await import('puppeteer-core/internal/revisions.js')
  const options = { browser, buildId: PUPPETEER_REVISIONS[browser], cacheDir: downloads }
  if (!isProgram(browsers.computeExecutablePath(options))) say(`Downloading ${title} into ${downloads}.`)
  return (await browsers.install(options)).executablePath
}

const INSTALLERS = { 'apt-get': installWithApt, "Puppeteer's download": download }

/** The path of a browser's program. If there is none, it tries each installer, and says why each has failed. */
export async function findBrowser(browser, installers = INSTALLERS) {
  const { title, variable } = browser
  const found = findInstalled(browser)
  if (found) return found
  let failures = ''
  for (const [name, install] of Object.entries(installers)) {
    try {
      return await install(browser)
    } catch (error) {
      failures += `\n  ${name}: ${error.message.replace(/\s+/g, ' ').trim()}`
    }
  }
  throw new Error(
    `storelens: found no ${title} and could not install one. Install it, or set ${variable} to its program.${failures}`,
  )
}

/** The path of Chromium or Chrome: from `CHROME_PATH`, PATH or the usual places, or else newly installed. */
export const findChromium = () => findBrowser(CHROMIUM)

/** The same for Firefox, with `FIREFOX_PATH`. */
export const findFirefox = () => findBrowser(FIREFOX)

/** Flags for a Chromium that talks to nothing but the pages under test. */
export const chromiumFlags = [
  '--disable-gpu',
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
  // Chromium refuses to start as root with its sandbox on.
  ...(isRoot ? ['--no-sandbox'] : []),
]

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  try {
    console.log(await (process.argv[2] === 'firefox' ? findFirefox() : findChromium()))
  } catch (error) {
    console.error(error.message)
    process.exit(1)
  }
}
