import { execFile, spawn } from 'node:child_process'
import { readFile, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { findChromium } from '../../../scripts/chromium.js'
import { root } from '../../../scripts/entries.js'
import { keptBuild } from '../harness/build-cache.ts'

export const REPLAYED = 'test/browser/fixtures/replayed'

/** The path of the command, bundled as the package has it. */
export async function buildCommand(): Promise<string> {
  const folder = await keptBuild({
    root,
    options: { command: true },
    sources: ['library', 'bridge', 'cli', 'scripts'],
    async run(folder) {
      await promisify(execFile)(process.execPath, [join(root, 'scripts/build-command.js'), folder])
      await writeFile(join(folder, 'package.json'), '{ "type": "module" }')
    },
  })
  return join(folder, 'storelens.js')
}

/** Starts it in a process of its own. `ended` gives its status and all that it printed. */
export function start(
  command: string,
  args: string[],
  options: { cwd: string; env?: Record<string, string> },
) {
  const child = spawn(process.execPath, [command, ...args], {
    ...options,
    env: { ...process.env, ...options.env },
  })
  const printed = { out: '', err: '' }
  child.stdout.on('data', (text) => (printed.out += text))
  child.stderr.on('data', (text) => (printed.err += text))
  const ended = new Promise<{ status: number | null; out: string; err: string }>((resolve) =>
    child.on('close', (status) => resolve({ status, ...printed })),
  )
  return { child, printed, ended }
}

/** A Chrome that shows no window whatever it is told, lets a test connect, and writes its `pid` and `flags` beside it. */
export async function writeHiddenChrome(folder: string): Promise<string> {
  const script = `#!/bin/sh
    echo $$ > '${folder}/pid'
    echo "$@" > '${folder}/flags'
    exec '${await findChromium()}' --headless --remote-debugging-port=0 "$@"`
  await writeFile(join(folder, 'chrome'), script, { mode: 0o755 })
  return join(folder, 'chrome')
}

/** The shop's flow, with words in its address and with other steps at its end. */
export async function writeFlow(path: string, query: string, more: object[] = []): Promise<string> {
  const flow = JSON.parse(await readFile(join(root, REPLAYED, 'flow.json'), 'utf8'))
  flow.steps[1].url += `?${query}`
  flow.steps.push(...more)
  await writeFile(path, JSON.stringify(flow, null, 2))
  return path
}
