// Uses Node's own modules alone, since it runs before anything is installed.
import { spawnSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'
import { root } from './entries.js'

/** Runs a command in the project, and ends this process if it fails. */
export function run(command, ...args) {
  // On Windows npm is a batch file, which needs a shell.
  const shell = command === 'npm' && process.platform === 'win32'
  const { status, error } = spawnSync(command, args, { cwd: root, stdio: 'inherit', shell })
  if (error) console.error(`storelens: could not run ${command}: ${error.message}`)
  if (status !== 0) process.exit(status ?? 1)
}

export const runNode = (...args) => run(process.execPath, ...args)

const versionIn = (file) => existsSync(file) && JSON.parse(readFileSync(file, 'utf8')).version

export function installWhatIsMissing() {
  const { packages } = JSON.parse(readFileSync(`${root}package-lock.json`, 'utf8'))
  const missing = Object.entries(packages).some(
    ([folder, { version, optional, link }]) =>
      !optional && !link && versionIn(`${root}${folder}/package.json`) !== version,
  )
  if (!missing) return
  console.log('Installing the packages with npm ci. The first time, that takes about half a minute.')
  // Without scripts, so that `prepare` does not build what the caller is about to build.
  run('npm', 'ci', '--include=dev', '--ignore-scripts')
}
