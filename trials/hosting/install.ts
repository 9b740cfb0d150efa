import { execFileSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs'
import { basename, join } from 'node:path'
import { root } from '../../scripts/entries.js'

/** Where packages, builds, screenshots and recordings go. Git ignores it. */
export const WORK = join(root, '.cache', 'trials')

const filesAt = (path: string): string[] =>
  statSync(path).isFile()
    ? [path]
    : readdirSync(path)
        .sort()
        .flatMap((name) => filesAt(join(path, name)))

/** Does the work, unless it was last done with these same files. */
export function unlessDone(stamp: string, inputs: string[], work: () => void): void {
  const hash = createHash('sha1')
  for (const file of inputs.flatMap(filesAt)) hash.update(basename(file)).update(readFileSync(file))
  const digest = hash.digest('hex')
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === digest) return
  rmSync(stamp, { force: true })
  work()
  writeFileSync(stamp, digest)
}

/** Copies a folder of `trials/` out of the project's sight, installs its packages there, and returns that copy. */
export function install(source: string): string {
  const folder = join(WORK, basename(source))
  mkdirSync(folder, { recursive: true })
  cpSync(source, folder, { recursive: true })
  unlessDone(join(folder, 'installed.hash'), [join(source, 'package.json')], () => {
    console.error(`Installing the packages of ${basename(source)}…`)
    execFileSync('npm', ['install', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'], {
      cwd: folder,
      stdio: ['ignore', 'ignore', 'inherit'],
      shell: process.platform === 'win32',
    })
  })
  return folder
}
