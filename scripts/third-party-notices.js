// The licences of the packages in the extension ask that their text goes with each copy.
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { root } from './entries.js'

const PACKAGE_FOLDER = /^.*\/node_modules\/(@[^/]+\/)?[^/]+/

function noticeOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file))
  if (!files.length) throw new Error(`storelens: ${name} is in the extension, but has no licence file.`)
  const texts = files.map((file) => readFileSync(join(folder, file), 'utf8').trim())
  // The Mozilla Public License also asks to say where the source is.
  const source = `Source: https://www.npmjs.com/package/${name}/v/${version}`
  return [`${name} ${version} (${license})\n${source}`, ...texts].join('\n\n')
}

/** Two Vite plugins: `collect()` goes into each nested build, and `write()` into the outermost one. */
export function thirdPartyNotices() {
  const folders = new Set()
  function notePackages(bundle) {
    for (const { modules = {} } of Object.values(bundle)) {
      for (const [id, { renderedLength }] of Object.entries(modules)) {
        const folder = PACKAGE_FOLDER.exec(id.replaceAll('\\', '/'))?.[0]
        if (folder && renderedLength && !id.startsWith('\0')) folders.add(folder)
      }
    }
  }
  return {
    collect: () => ({ name: 'collect-notices', generateBundle: (_, bundle) => notePackages(bundle) }),
    write: () => ({
      name: 'write-notices',
      generateBundle(_, bundle) {
        notePackages(bundle)
        const notices = [...folders].map(noticeOf).sort()
        const source = `${['Storelens includes these packages.', ...notices].join(`\n\n${'='.repeat(80)}\n\n`)}\n`
        this.emitFile({ type: 'asset', fileName: 'THIRD-PARTY-NOTICES.txt', source })
        this.emitFile({ type: 'asset', fileName: 'LICENSE', source: readFileSync(join(root, 'LICENSE')) })
      },
    }),
  }
}
