// Where the browsers of this machine are. The command and the tests both look here.
import { accessSync, constants, statSync } from 'node:fs'
import { homedir } from 'node:os'
import { delimiter, join } from 'node:path'

const { env, platform } = process
export const isRoot = process.getuid?.() === 0

const macApps = (...names) =>
  ['/Applications', join(homedir(), 'Applications')].flatMap((folder) =>
    names.map(([app, program = app]) => join(folder, `${app}.app/Contents/MacOS/${program}`)),
  )
const windowsPrograms = (...paths) =>
  [env.PROGRAMFILES, env['PROGRAMFILES(X86)'], env.LOCALAPPDATA]
    .filter(Boolean)
    .flatMap((folder) => paths.map((path) => join(folder, path)))

export const CHROMIUM = {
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

export const FIREFOX = {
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

export function isProgram(path) {
  try {
    accessSync(path, constants.X_OK)
    return statSync(path).isFile()
  } catch {
    return false
  }
}

export function lookFor({ commands, places }) {
  const folders = (env.PATH ?? '').split(delimiter).filter(Boolean)
  const suffix = platform === 'win32' ? '.exe' : ''
  const onPath = commands.flatMap((command) => folders.map((folder) => join(folder, command + suffix)))
  return [...onPath, ...places].find(isProgram)
}

/** The path of a browser's program: from its variable, PATH or the usual places. */
export function findInstalled(browser) {
  const chosen = env[browser.variable]
  if (chosen && !isProgram(chosen))
    throw new Error(`storelens: ${browser.variable} is "${chosen}", which is not a program.`)
  return chosen || lookFor(browser)
}
