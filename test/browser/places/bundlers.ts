import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { promisify } from 'node:util'
import react from '@vitejs/plugin-react'
import { createServer, type Plugin } from 'vite'
import webpack from 'webpack'
import { react18Aliases, root } from '../../../scripts/entries.js'
import { serveFolder } from '../harness/site.ts'
import { FIXTURE } from './updates.ts'

export async function serveWebpack(mode: 'development' | 'production', devtool: string) {
  const folder = await mkdtemp(join(tmpdir(), 'storelens-webpack-'))
  const stats: any = await promisify<object, unknown>(webpack as any)({
    mode,
    devtool,
    context: root + FIXTURE,
    entry: './main.tsx',
    output: { path: folder, uniqueName: 'shop' },
    optimization: { minimize: false },
    performance: false,
    module: { rules: [{ test: /\.tsx$/, loader: `${root}test/browser/places/typescript-loader.cjs` }] },
  })
  if (stats.hasErrors()) throw new Error(stats.toString('errors-only'))
  await writeFile(
    join(folder, 'index.html'),
    '<meta charset="utf-8"><link rel="icon" href="data:,"><div id="root"></div><script src="main.js"></script>',
  )
  return serveFolder(folder)
}

/** Fills the browser's list of loaded files before the app's modules come, as a large app does. */
const fullResourceList: Plugin = {
  name: 'full-resource-list',
  transformIndexHtml: () => [
    { tag: 'script', children: 'performance.setResourceTimingBufferSize(1)', injectTo: 'head-prepend' },
  ],
}

export async function serveViteDev(version: 18 | 19) {
  await mkdir(`${root}.cache`, { recursive: true })
  const folder = await mkdtemp(`${root}.cache/places-`)
  const server = await createServer({
    root: root + FIXTURE,
    configFile: false,
    cacheDir: join(folder, 'node_modules/.vite'),
    logLevel: 'error',
    plugins: [react(), fullResourceList],
    resolve: { alias: version === 18 ? react18Aliases : [] },
    server: { port: 0, host: '127.0.0.1' },
  })
  await server.listen()
  return {
    url: server.resolvedUrls!.local[0]!,
    close: () => server.close().then(() => rm(folder, { recursive: true })),
  }
}
