// Only the sources run this. In the package, scripts/build-injected.js puts the built text in its place.
import { execFile } from 'node:child_process'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { promisify } from 'node:util'

let code: Promise<string> | undefined

/** In a process of its own, because Vite changes the NODE_ENV of the one that it runs in. */
async function build(): Promise<string> {
  // Found by the package's name, so that it is also found from a benchmark's bundle.
  const manifest = createRequire(import.meta.url).resolve('storelens/package.json')
  const script = join(manifest, '../scripts/build-injected.js')
  return (await promisify(execFile)(process.execPath, [script], { maxBuffer: Infinity })).stdout
}

/** bridge/page/injected/ as a classic script, which declares the variable `injected`. */
export const injectedCode = (): Promise<string> => (code ??= build())
