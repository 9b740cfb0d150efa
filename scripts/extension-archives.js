import { readdirSync, readFileSync, statSync } from 'node:fs'
import { join, sep } from 'node:path'
import { strToU8, zipSync } from 'fflate'
import { root } from './entries.js'

/** All that `npm ci` and the extension's build read. */
const SOURCES = [
  ...['library', 'bridge', 'panel', 'extension', 'scripts'],
  ...['package.json', 'package-lock.json', 'test/react18/package.json'],
  ...['manifest.json', 'vite.config.ts', 'tsconfig.json', 'LICENSE'],
]

const HOW_TO_BUILD = `# Building Storelens for Firefox

It needs Node 20.19 or later with npm, on any operating system.

    npm ci --ignore-scripts
    node scripts/build-extension.js firefox

The extension is then in build/firefox.
`

/** By their paths in an archive, the files at or below these names in a folder. */
function readFiles(folder, names) {
  const isFile = (name) => statSync(join(folder, name)).isFile()
  const below = (name) =>
    readdirSync(join(folder, name), { recursive: true }).map((inner) => join(name, inner))
  const paths = names.flatMap((name) => (isFile(name) ? name : below(name).filter(isFile)))
  return Object.fromEntries(
    paths.map((path) => [path.replaceAll(sep, '/'), readFileSync(join(folder, path))]),
  )
}

export const zipFolder = (folder) => zipSync(readFiles(folder, ['.']), { level: 9 })

/** Firefox's store wants the source of a bundled extension, from which its reviewers build the same files. */
export const zipSource = () =>
  zipSync({ ...readFiles(root, SOURCES), 'README.md': strToU8(HOW_TO_BUILD) }, { level: 9 })
