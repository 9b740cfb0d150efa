import { execFile } from 'node:child_process'
import { createHash } from 'node:crypto'
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { root } from '../../../scripts/entries.js'

const FOLDERS = ['library', 'bridge', 'panel', 'extension']
const FILES = ['manifest.json', 'vite.config.ts', 'package-lock.json']

function hashSources(): string {
  const hash = createHash('sha1')
  const inFolders = FOLDERS.flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true }).map((name) => join(folder, String(name))),
  )
  for (const name of [...inFolders, ...FILES].sort()) {
    if (statSync(join(root, name)).isFile()) hash.update(name).update(readFileSync(join(root, name)))
  }
  return hash.digest('hex')
}

/** The folder of the built extension. It is built again only when its sources have changed. */
export async function buildExtension(browser: 'chrome' | 'firefox' = 'chrome'): Promise<string> {
  const folder = join(root, '.cache', 'extension', browser)
  const stamp = `${folder}.hash`
  const hash = hashSources()
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === hash) return folder
  rmSync(stamp, { force: true })
  await promisify(execFile)(process.execPath, [join(root, 'scripts/build-extension.js'), browser, folder])
  writeFileSync(stamp, hash)
  return folder
}
