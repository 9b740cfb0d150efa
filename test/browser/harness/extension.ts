import { execFile } from 'node:child_process'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { root } from '../../../scripts/entries.js'
import { keptBuild } from './build-cache.ts'

const FOLDERS = ['library', 'bridge', 'panel', 'extension', 'scripts']
const FILES = ['manifest.json', 'vite.config.ts', 'tsconfig.json']

/** The folder of the built extension, which all tests share. It is built again only when its sources have changed. */
export const buildExtension = (browser: 'chrome' | 'firefox' = 'chrome'): Promise<string> =>
  keptBuild({
    root,
    options: { extension: browser },
    sources: [...FOLDERS, ...FILES],
    async run(folder) {
      await promisify(execFile)(process.execPath, [join(root, 'scripts/build-extension.js'), browser, folder])
    },
  })
