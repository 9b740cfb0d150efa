// Builds a site, and prints the files that it was built from.
import { existsSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { build } from 'vite'
import { react18Aliases, sourceAliases } from '../../../scripts/entries.js'

const {
  source,
  folder,
  mode = 'development',
  react,
  sourcemap = false,
  alias = {},
  configFile = false,
} = JSON.parse(process.argv[2])
const pages = readdirSync(source).filter((name) => name.endsWith('.html'))

let read = []
const listFiles = {
  name: 'list-files',
  buildEnd() {
    const modules = [...this.getModuleIds()].map((id) => id.split('?')[0])
    read = [...modules, ...this.environment.config.configFileDependencies].filter((file) => existsSync(file))
  },
}

await build({
  plugins: [listFiles],
  root: source,
  configFile,
  mode,
  logLevel: 'warn',
  oxc: { jsx: { runtime: 'automatic' } },
  resolve: {
    alias: [
      ...sourceAliases,
      ...(react === 18 ? react18Aliases : []),
      ...Object.entries(alias).map(([find, replacement]) => ({ find, replacement })),
    ],
  },
  build: {
    outDir: folder,
    emptyOutDir: true,
    sourcemap,
    minify: mode === 'production',
    reportCompressedSize: false,
    rolldownOptions: { input: pages.map((name) => join(source, name)) },
  },
})
console.log(JSON.stringify(read))
