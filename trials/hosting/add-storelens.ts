import { execFileSync } from 'node:child_process'
import { cpSync, mkdirSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { root } from '../../scripts/entries.js'
import { unlessDone } from './install.ts'

/** What the package is built from. */
export const SOURCES = ['library', 'bridge', 'panel', 'package.json'].map((name) => join(root, name))

/** Builds the package, and puts it among an app's packages, with its own dependencies. */
export function addStorelens(app: string): void {
  const target = join(app, 'node_modules', 'storelens')
  mkdirSync(target, { recursive: true })
  unlessDone(join(target, 'built.hash'), SOURCES, () => {
    console.error('Building Storelens…')
    execFileSync(process.execPath, [join(root, 'scripts', 'build-package.js')], {
      stdio: ['ignore', 'ignore', 'inherit'],
    })
    rmSync(join(target, 'dist'), { recursive: true, force: true })
    for (const name of ['dist', 'package.json'])
      cpSync(join(root, name), join(target, name), { recursive: true })
    const { dependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'))
    for (const name of Object.keys(dependencies))
      cpSync(join(root, 'node_modules', name), join(target, 'node_modules', name), { recursive: true })
  })
}
