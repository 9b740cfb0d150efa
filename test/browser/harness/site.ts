import { execFile } from 'node:child_process'
import { cp, mkdtemp, readFile, rm } from 'node:fs/promises'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { tmpdir } from 'node:os'
import { extname, join, resolve } from 'node:path'
import { promisify } from 'node:util'
import { root } from '../../../scripts/entries.js'
import { keptBuild } from './build-cache.ts'

export interface SiteOptions {
  /** The default is a development build. A production build is minified. */
  mode?: 'development' | 'production'
  react?: 18 | 19
  /** As Vite's option. With `hidden`, the maps are written but no script names them. */
  sourcemap?: boolean | 'inline' | 'hidden'
  /** More aliases, from a package's name to another's. */
  alias?: Record<string, string>
  /** A Vite config file to build with as well. */
  configFile?: string
  /** Response headers for a path, such as a content security policy. */
  headers?: (path: string) => Record<string, string> | undefined
}

export interface Site {
  /** Ends with a slash. */
  url: string
  /** The same site at another origin. */
  otherUrl: string
  /** The built files. */
  folder: string
  /** The path and query of each request so far. */
  requests: string[]
  /** From a path to the one that the server sends the browser on to. */
  redirects: Map<string, string>
  close(): Promise<void>
}

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
}

/** Builds every HTML file of a folder of the project against the sources, and serves the result. */
export async function serveSite(source: string, { headers, ...options }: SiteOptions = {}): Promise<Site> {
  const site = { mode: 'development', react: 19, ...options, source: resolve(root, source) }
  const built = await keptBuild({
    root,
    options: site,
    sources: ['library', 'bridge', 'panel', 'scripts', 'demo', 'bench', 'test', 'tsconfig.json'],
    async run(folder) {
      // Vite takes the kind of build from the process's NODE_ENV, so each build has a process of its own.
      const { stdout } = await promisify(execFile)(
        process.execPath,
        [join(root, 'test/browser/harness/build-site.js'), JSON.stringify({ ...site, folder })],
        { env: { ...process.env, NODE_ENV: options.mode ?? 'development' }, maxBuffer: Infinity },
      )
      return JSON.parse(stdout.trim().split('\n').at(-1)!) as string[]
    },
  })
  // A copy, which a test may change.
  const folder = await mkdtemp(join(tmpdir(), 'storelens-site-'))
  await cp(built, folder, { recursive: true })
  return serveFolder(folder, headers)
}

/** Serves a temporary folder, which `close` removes. */
export async function serveFolder(folder: string, headers?: SiteOptions['headers']): Promise<Site> {
  const requests: string[] = []
  const redirects = new Map<string, string>()
  const server = createServer(async (request, response) => {
    requests.push(request.url!)
    const path = new URL(request.url!, 'http://localhost').pathname.replace(/\/$/, '/index.html')
    if (redirects.has(path)) return void response.writeHead(302, { location: redirects.get(path) }).end()
    const body = await readFile(join(folder, path)).catch(() => undefined)
    const status = body ? 200 : path === '/favicon.ico' ? 204 : 404
    response.writeHead(status, { 'content-type': TYPES[extname(path)] ?? 'text/plain', ...headers?.(path) })
    response.end(body)
  })
  await new Promise<void>((listening) => server.listen(0, '127.0.0.1', listening))
  const { port } = server.address() as AddressInfo
  return {
    url: `http://localhost:${port}/`,
    otherUrl: `http://127.0.0.1:${port}/`,
    folder,
    requests,
    redirects,
    async close() {
      server.closeAllConnections()
      server.close()
      await rm(folder, { recursive: true })
    },
  }
}
