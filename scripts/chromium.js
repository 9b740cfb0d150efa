import { spawnSync } from 'node:child_process'
import { accessSync, constants, statSync } from 'node:fs'
import { homedir } from 'node:os'
import { delimiter, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { root } from './entries.js'

const { env, platform } = process
const isRoot = process.getuid?.() === 0
const downloads = join(root, '.cache', 'browsers')

const macApps = (...names) =>
  ['/Applications', join(homedir(), 'Applications')].flatMap((folder) =>
    names.map(([app, program = app]) => join(folder, `${app}.app/Contents/MacOS/${program}`)),
  )
const windowsPrograms = (...paths) =>
  [env.PROGRAMFILES, env['PROGRAMFILES(X86)'], env.LOCALAPPDATA]
    .filter(Boolean)
    .flatMap((folder) => paths.map((path) => join(folder, path)))

const CHROMIUM = {
  title: 'Chromium',
  variable: 'CHROME_PATH',
  commands: ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome'],
  places: [
    '/usr/bin/chromium',
    '/opt/google/chrome/chrome',
    '/snap/bin/chromium',
    ...macApps(['Google Chrome'], ['Chromium']),
    ...windowsPrograms('Google/Chrome/Application/chrome.exe', 'Chromium/Application/chrome.exe'),
  ],
  debianPackage: 'chromium',
  download: 'chrome',
}

const FIREFOX = {
  title: 'Firefox',
  variable: 'FIREFOX_PATH',
  commands: ['firefox', 'firefox-esr'],
  places: [
    '/usr/bin/firefox-esr',
    ...macApps(['Firefox', 'firefox']),
    ...windowsPrograms('Mozilla Firefox/firefox.exe'),
  ],
  debianPackage: 'firefox-esr',
  download: 'firefox',
}

function isProgram(path) {
  try {
    accessSync(path, constants.X_OK)
    return statSync(path).isFile()
  } catch {
    return false
  }
}

function lookFor({ commands, places }) {
  const folders = (env.PATH ?? '').split(delimiter).filter(Boolean)
  const suffix = platform === 'win32' ? '.exe' : ''
  const onPath = commands.flatMap((command) => folders.map((folder) => join(folder, command + suffix)))
  return [...onPath, ...places].find(isProgram)
}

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
  const chosen = env[variable]
  if (chosen && !isProgram(chosen))
    throw new Error(`storelens: ${variable} is "${chosen}", which is not a program.`)
  const found = chosen || lookFor(browser)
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
