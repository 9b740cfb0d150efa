// Builds both extensions and zips each for its store.
import { execFileSync } from 'node:child_process'
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { join, sep } from 'node:path'
import { zipSync } from 'fflate'
import { root } from './entries.js'

execFileSync(process.execPath, [join(root, 'scripts/build-extension.js')], { stdio: 'inherit' })

for (const browser of ['chrome', 'firefox']) {
  const folder = join(root, 'build', browser)
  const { version } = JSON.parse(readFileSync(join(folder, 'manifest.json'), 'utf8'))
  const files = readdirSync(folder, { recursive: true })
    .filter((name) => statSync(join(folder, name)).isFile())
    .map((name) => [name.replaceAll(sep, '/'), readFileSync(join(folder, name))])
  const zip = join(root, 'build', `storelens-${browser}-${version}.zip`)
  writeFileSync(zip, zipSync(Object.fromEntries(files), { level: 9 }))
  console.log(zip)
}
