// Writes the package to dist/: ES modules, and CommonJS for Jest, each with its types.
import { execFileSync } from 'node:child_process'
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { build } from 'vite'
import { buildCommand } from './build-command.js'
import { injectedCode } from './build-injected.js'
import { entries, root } from './entries.js'

const dist = join(root, 'dist')
const CLIENT_ENTRIES = ['storelens/react', 'storelens/panel'].map((name) => root + entries[name])

/** One file for each module, so that an app's bundler can leave out what the app does not import. */
const output = (format, folder) => ({
  format,
  dir: join(dist, folder),
  preserveModules: true,
  preserveModulesRoot: root,
  // npm leaves a folder named node_modules out of a package.
  entryFileNames: ({ name }) => `${name.replaceAll('node_modules', 'vendor').replace('?', '.')}.js`,
  banner: ({ facadeModuleId }) => (CLIENT_ENTRIES.includes(facadeModuleId) ? "'use client';" : ''),
})

rmSync(dist, { recursive: true, force: true })
// Under a test runner it is "test", which would compile JSX for React's development build.
process.env.NODE_ENV = 'production'
await build({
  configFile: false,
  root,
  logLevel: 'warn',
  plugins: [injectedCode],
  build: {
    target: 'es2022',
    minify: false,
    emptyOutDir: false,
    lib: { entry: Object.values(entries).map((file) => root + file) },
    license: { fileName: 'THIRD-PARTY-LICENSES.md' },
    rolldownOptions: {
      external: [/^react(-dom)?(\/|$)/, /^node:/, 'immer'],
      output: [output('es', 'esm'), output('cjs', 'cjs')],
    },
  },
})

await buildCommand(join(dist, 'esm/cli'))

const types = join(dist, 'types')
execFileSync(
  process.execPath,
  [`${root}node_modules/typescript/bin/tsc`, '-p', `${root}tsconfig.build.json`],
  {
    stdio: 'inherit',
  },
)
for (const name of readdirSync(types, { recursive: true }).filter((name) => name.endsWith('.d.ts'))) {
  const file = join(types, name)
  writeFileSync(file, readFileSync(file, 'utf8').replace(/(['"]\.[^'"]*)\.tsx?(['"])/g, '$1.js$2'))
}
for (const folder of ['esm', 'cjs']) cpSync(types, join(dist, folder), { recursive: true })
rmSync(types, { recursive: true })
writeFileSync(join(dist, 'cjs/package.json'), '{ "type": "commonjs", "sideEffects": false }\n')
