import { mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterEach, beforeEach, expect, test } from 'vitest'
import { keptBuild } from '../browser/harness/build-cache.ts'

let root: string
let runs: number
const write = (file: string, text: string) => writeFileSync(join(root, file), text)

beforeEach(() => {
  root = mkdtempSync(join(tmpdir(), 'storelens-project-'))
  runs = 0
  mkdirSync(join(root, 'src'))
  write('src/app.js', 'one')
})
afterEach(() => rmSync(root, { recursive: true }))

/** Builds by copying one file, and gives the result's text. */
async function built({ file = 'src/app.js', options = {}, meanwhile = () => {} } = {}) {
  const result = await keptBuild({
    root,
    options,
    sources: ['src'],
    async run(folder) {
      runs++
      meanwhile()
      writeFileSync(join(folder, 'out.js'), readFileSync(join(root, file)))
      return [join(root, file)]
    },
  })
  return readFileSync(join(result, 'out.js'), 'utf8')
}

test('a build runs once, also after a test or a page of the manual has changed', async () => {
  await built()
  write('src/app.test.ts', '')
  write('src/notes.md', '')
  expect([await built(), runs]).toEqual(['one', 1])
})

test('it runs again for other options, an edit, a new or renamed file, and other packages', async () => {
  await built()
  await built({ options: { mode: 'production' } })
  write('src/app.js', 'two')
  expect(await built()).toBe('two')
  write('src/new.js', '')
  await built()
  renameSync(join(root, 'src/new.js'), join(root, 'src/renamed.js'))
  await built()
  write('package-lock.json', '{}')
  await built()
  expect(runs).toBe(6)
})

test('a build that reads a file outside its sources is never used again', async () => {
  write('outside.js', 'one')
  await built({ file: 'outside.js' })
  write('outside.js', 'two')
  expect(await built({ file: 'outside.js' })).toBe('two')
})

test('nor is one whose source changed while it ran, or one that failed', async () => {
  await built({ meanwhile: () => write('src/app.js', 'two') })
  write('src/app.js', 'one')
  await expect(built({ file: 'src/none.js' })).rejects.toThrow('ENOENT')
  expect(await built()).toBe('one')
})

test('two that run side by side both get the result', async () => {
  expect(await Promise.all([built(), built()])).toEqual(['one', 'one'])
})
