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

function installWithApt(browser) {
  if (platform !== 'linux' || !isRoot) return undefined
  const options = { stdio: 'ignore', env: { ...env, DEBIAN_FRONTEND: 'noninteractive' } }
  if (spawnSync('apt-get', ['update'], options).error) return undefined
  spawnSync('apt-get', ['install', '-y', '--no-install-recommends', browser.debianPackage], options)
  return lookFor(browser)
}

/** Puppeteer's own download, kept in the project. Nothing is fetched if it is there already. */
async function download(browser) {
  try {
    const browsers = await import('@puppeteer/browsers')
    const { PUPPETEER_REVISIONS } = await import('puppeteer-core/internal/revisions.js')
    const buildId = PUPPETEER_REVISIONS[browser.download]
    return (await browsers.install({ browser: browser.download, buildId, cacheDir: downloads }))
      .executablePath
  } catch {
    return undefined
  }
}

async function find(browser) {
  const { title, variable } = browser
  const chosen = env[variable]
  if (chosen && !isProgram(chosen))
    throw new Error(`storelens: ${variable} is "${chosen}", which is not a program.`)
  const path = chosen || (lookFor(browser) ?? installWithApt(browser) ?? (await download(browser)))
  if (path) return path
  throw new Error(
    `storelens: found no ${title} and could not install one. Install it, or set ${variable} to its program.`,
  )
}

/** The path of Chromium or Chrome: from `CHROME_PATH`, PATH or the usual places, or else newly installed. */
export const findChromium = () => find(CHROMIUM)

/** The same for Firefox, with `FIREFOX_PATH`. */
export const findFirefox = () => find(FIREFOX)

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
