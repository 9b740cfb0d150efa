import { isBuiltin } from 'node:module'
import { relative } from 'node:path'
import { build } from 'vite'
import { expect, test } from 'vitest'
import { entries, root } from '../../scripts/entries.js'

const FOR_NODE = /^(cli|bridge\/(e2e|page\/injected))\//

/** The Node modules and the files for Node that these entry points import, lazily or not, used or not. */
async function nodePartsOf(files: string[]) {
  const found: string[] = []
  await build({
    configFile: false,
    root,
    logLevel: 'error',
    plugins: [
      {
        name: 'node-parts',
        enforce: 'pre',
        resolveId(id) {
          if (!isBuiltin(id)) return
          found.push(id)
          return { id, external: true }
        },
        moduleParsed({ id }) {
          const path = relative(root, id).replaceAll('\\', '/')
          if (FOR_NODE.test(path)) found.push(path)
        },
      },
    ],
    build: {
      write: false,
      minify: false,
      rolldownOptions: { input: files.map((file) => root + file), external: [/^react(-dom)?(\/|$)/] },
    },
  })
  return found
}

test('no entry point for an app imports a Node module, watchPage or the command', async () => {
  const { 'storelens/e2e': e2e, ...forApps } = entries
  expect(await nodePartsOf(Object.values(forApps))).toEqual([])
  expect(await nodePartsOf([e2e])).toEqual(expect.arrayContaining(['node:fs/promises', e2e]))
})
