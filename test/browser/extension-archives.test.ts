import { execFile } from 'node:child_process'
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { promisify } from 'node:util'
import { strFromU8, unzipSync } from 'fflate'
import { beforeAll, expect, onTestFinished, test } from 'vitest'
import { root } from '../../scripts/entries.js'
import { zipFolder, zipSource } from '../../scripts/extension-archives.js'
import { buildExtension } from './harness/index.ts'

const textsOf = (zip: Uint8Array) =>
  Object.fromEntries(Object.entries(unzipSync(zip)).map(([name, bytes]) => [name, strFromU8(bytes, true)]))

let shipped: Record<string, string>
beforeAll(async () => void (shipped = textsOf(zipFolder(await buildExtension('firefox')))))

test('a zip has the licence of each package in it, those of the worker too, and of no tool', () => {
  const notices = shipped['THIRD-PARTY-NOTICES.txt']!
  const named = [...notices.matchAll(/^(\S+) \S+ \(.*\)\nSource: /gm)].map(([, name]) => name)
  expect(named).toEqual(
    expect.arrayContaining(['react-dom', 'immer', 'webextension-polyfill', '@babel/parser']),
  )
  expect(named).not.toContain('typescript')
  expect(notices).toContain('Mozilla Public License Version 2.0')
  expect(shipped.LICENSE).toContain('MIT')
})

test('the source archive builds the very files that are shipped', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'storelens-source-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  for (const [name, bytes] of Object.entries(unzipSync(zipSource()))) {
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    writeFileSync(join(folder, name), bytes)
  }
  symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'), 'junction')
  await promisify(execFile)(process.execPath, ['scripts/build-extension.js', 'firefox'], { cwd: folder })
  const rebuilt = textsOf(zipFolder(join(folder, 'build/firefox')))
  expect(Object.keys(rebuilt)).toEqual(Object.keys(shipped))
  expect(Object.keys(shipped).filter((name) => rebuilt[name] !== shipped[name])).toEqual([])
})
