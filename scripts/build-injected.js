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

if (process.argv[1] === fileURLToPath(import.meta.url)) process.stdout.write(await buildInjected())
