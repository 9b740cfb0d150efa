import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { createServer, type AddressInfo } from 'node:net'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { pathToFileURL } from 'node:url'
import { root } from '../../scripts/entries.js'
import { addCounters } from './add-counters.ts'
import { addStorelens, SOURCES } from './add-storelens.ts'
import { install, unlessDone } from './install.ts'

export const BUILDS = ['development', 'production'] as const
export type Build = (typeof BUILDS)[number]

const HOSTING = join(root, 'trials', 'hosting')
const START_MS = 180_000

/** Node's arguments for each job. A development build is the tool's own dev server, as its users have it. */
export interface Tool extends Record<Build | 'build', string[]> {
  reactDom: string
  env?: Record<string, string>
  /** Its app imports Storelens itself. */
  usesStorelens?: boolean
}

const VITE = join(HOSTING, 'vite.js')
const NEXT = 'node_modules/next/dist/bin/next'

export const TOOLS = {
  vite: {
    reactDom: 'node_modules/react-dom',
    build: [VITE, 'build'],
    development: [VITE, 'serve'],
    production: [VITE, 'preview'],
  },
  next: {
    reactDom: 'node_modules/next/dist/compiled/react-dom',
    build: [NEXT, 'build'],
    development: [NEXT, 'dev', '--hostname', '127.0.0.1'],
    production: [NEXT, 'start', '--hostname', '127.0.0.1'],
    usesStorelens: true,
    env: {
      NEXT_TELEMETRY_DISABLED: '1',
      NODE_OPTIONS: `--import=${pathToFileURL(join(HOSTING, 'offline.js'))}`,
    },
  },
} satisfies Record<string, Tool>

export interface Served {
  url: string
  /** What the server has printed so far. */
  output(): string
  close(): Promise<void>
}

const envOf = (tool: Tool, build: Build): NodeJS.ProcessEnv => ({
  ...process.env,
  ...tool.env,
  NODE_ENV: build,
})

export function buildApp(folder: string, tool: Tool): void {
  execFileSync(process.execPath, tool.build, {
    cwd: folder,
    env: envOf(tool, 'production'),
    stdio: ['ignore', 'ignore', 'inherit'],
  })
}

/** Installs and builds an app of `trials/apps/`, as far as that has not been done, and returns its folder. */
export function prepare(name: string, tool: Tool, build: Build): string {
  const source = join(root, 'trials', 'apps', name)
  const folder = install(source)
  addCounters(join(folder, tool.reactDom))
  if (tool.usesStorelens) addStorelens(folder)
  if (build === 'development') return folder
  unlessDone(join(folder, 'built.hash'), [source, VITE, ...(tool.usesStorelens ? SOURCES : [])], () => {
    console.error(`Building ${name}…`)
    buildApp(folder, tool)
  })
  return folder
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  const { port } = server.address() as AddressInfo
  await once(server.close(), 'close')
  return port
}

export async function serve(folder: string, tool: Tool, build: Build): Promise<Served> {
  const port = await freePort()
  const url = `http://127.0.0.1:${port}/`
  const env = { ...envOf(tool, build), PORT: `${port}` }
  const server = spawn(process.execPath, tool[build], { cwd: folder, env })
  const ended = once(server, 'exit')
  const stop = (): void => void server.kill()
  process.once('exit', stop)
  let output = ''
  for (const stream of [server.stdout, server.stderr]) stream.on('data', (text) => (output += text))

  const answers = (): Promise<boolean> =>
    fetch(url).then(
      ({ ok }) => ok,
      () => false,
    )
  for (const deadline = Date.now() + START_MS; !(await answers()); await sleep(200)) {
    if (server.exitCode === null && Date.now() < deadline) continue
    stop()
    throw new Error(`storelens: the server in ${folder} did not start.\n${output}`)
  }
  return {
    url,
    output: () => output,
    async close() {
      process.off('exit', stop)
      stop()
      await ended
    },
  }
}
