// Builds the script that `watchPage` injects. Run by itself, it prints the script.
import { fileURLToPath } from 'node:url'
import { build } from 'vite'
import { root } from './entries.js'

/** A classic script that declares one variable, `injected`, with the exports of bridge/page/injected/. */
export async function buildInjected() {
  const [{ output }] = await build({
    configFile: false,
    root,
    logLevel: 'error',
    define: { 'process.env.NODE_ENV': '"production"' },
    build: {
      write: false,
      target: 'es2022',
      lib: { entry: `${root}bridge/page/injected/index.ts`, formats: ['iife'], name: 'injected' },
    },
  })
  return output[0].code
}

/** The package carries the script that `watchPage` injects as text. Its sources build it when they run. */
export const injectedCode = {
  name: 'injected-code',
  load: async (id) =>
    id.endsWith('/bridge/e2e/injected-code.ts')
      ? `export const injectedCode = async () => ${JSON.stringify(await buildInjected())}`
      : undefined,
}

if (process.argv[1] === fileURLToPath(import.meta.url)) process.stdout.write(await buildInjected())
