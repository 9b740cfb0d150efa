// Builds both extensions and zips each for its store, and the source for Firefox's.
import { execFileSync } from 'node:child_process'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { root } from './entries.js'
import { zipFolder, zipSource } from './extension-archives.js'

execFileSync(process.execPath, [join(root, 'scripts/build-extension.js')], { stdio: 'inherit' })

const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'))
const archives = {
  chrome: zipFolder(join(root, 'build/chrome')),
  firefox: zipFolder(join(root, 'build/firefox')),
  source: zipSource(),
}
for (const [name, bytes] of Object.entries(archives)) {
  const zip = join(root, 'build', `storelens-${name}-${version}.zip`)
  writeFileSync(zip, bytes)
  console.log(zip)
}
