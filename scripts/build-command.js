// Bundles the command with its browser driver and the MCP SDK, so that the package depends on neither.
// Run by itself, it writes to the folder that it is given.
import { chmodSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { build } from 'vite'
import { injectedCode } from './build-injected.js'
import { root } from './entries.js'

/** Loaded only to drive Firefox, to download a browser or to speed up a socket, which the command never does. */
const UNUSED = /^(puppeteer|lighthouse|bufferutil|utf-8-validate|yargs.*|tar-fs|extract-zip|chromium-bidi.*)$/

/** The same, but imported at once. With the JavaScript engine that it brings, it would be a third of the bundle. */
const withoutDownloads = {
  name: 'without-downloads',
  enforce: 'pre',
  resolveId: (id) => (id === 'proxy-agent' ? '\0proxy-agent' : undefined),
  load: (id) =>
    id === '\0proxy-agent'
      ? "export function ProxyAgent() { throw new Error('storelens: the command downloads nothing.') }"
      : undefined,
}

export async function buildCommand(folder) {
  await build({
    configFile: false,
    root,
    logLevel: 'warn',
    plugins: [injectedCode, withoutDownloads],
    ssr: { noExternal: true },
    build: {
      ssr: `${root}cli/storelens.ts`,
      outDir: folder,
      emptyOutDir: false,
      target: 'node20',
      // Puppeteer sends functions to the page as text.
      minify: false,
      license: { fileName: 'THIRD-PARTY-LICENSES.md' },
      rolldownOptions: {
        external: [UNUSED],
        output: { entryFileNames: 'storelens.js', chunkFileNames: 'parts/[name].js' },
      },
    },
  })
  chmodSync(join(folder, 'storelens.js'), 0o755)
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await buildCommand(process.argv[2])
