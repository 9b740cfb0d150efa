import { readFileSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { Linter } from 'eslint'
import reactHooks from 'eslint-plugin-react-hooks'
import ts from 'typescript'
import typescript from 'typescript-eslint'
import { beforeAll, expect, test } from 'vitest'
import { entries, root } from '../../scripts/entries.js'

const filesIn = (folder: string, ending: string) =>
  readdirSync(join(root, folder))
    .filter((name) => name.endsWith(ending))
    .map((name) => `${folder}/${name}`)
const pages = ['README.md', ...filesIn('docs', '.md')]
const typeTests = filesIn('test/types', '.ts')

/** A page's samples as one module. Its other lines are blanked, so an error has the page's own line number. */
function samplesOf(page: string) {
  let inSample = false
  const lines = readFileSync(join(root, page), 'utf8')
    .split('\n')
    .map((line) => {
      const isFence = line.trimStart().startsWith('```')
      if (isFence) inSample = /^\s*```tsx?$/.test(line)
      return inSample && !isFence ? line : ''
    })
  return `${lines.join('\n')}\nexport {}`
}

const WRONG_PATHS = `${root}wrong-paths.ts`
const wrongPaths = `
  import { createStore } from 'storelens'
  import { useStore, useWatch } from 'storelens/react'
  const cart = createStore('cart', { state: { form: { email: '', name: '' }, rows: [{ qty: 1 }] } })
  useStore(cart, 'form.emial')
  useWatch(cart, 'rows[0].qtx', () => {})
  cart.watch('form.email.text', () => {})`

let program: ts.Program
beforeAll(() => {
  const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile)
  const { options, fileNames } = ts.parseJsonConfigFileContent(config, ts.sys, root)
  const host = ts.createCompilerHost(options)
  host.readFile = (file) =>
    file === WRONG_PATHS
      ? wrongPaths
      : file.endsWith('.md.tsx')
        ? samplesOf(file.slice(root.length, -4))
        : ts.sys.readFile(file)
  const checked = [...pages.map((page) => `${page}.tsx`), ...typeTests].map((file) => root + file)
  program = ts.createProgram(
    [...fileNames.filter((file) => /[\\/](library|bridge|panel)[\\/]/.test(file)), ...checked, WRONG_PATHS],
    options,
    host,
  )
}, 180_000)

function errorsIn(file: string) {
  const source = program.getSourceFile(root + file)!
  return [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)].map(
    ({ start, messageText }) =>
      `line ${source.getLineAndCharacterOfPosition(start!).line + 1}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`,
  )
}

test.each(typeTests)('the types hold as %s says', (file) => {
  expect(errorsIn(file)).toEqual([])
})

test.each(pages)('the samples of %s type-check, and its links lead somewhere', (page) => {
  expect(errorsIn(`${page}.tsx`)).toEqual([])
  const links = [...readFileSync(join(root, page), 'utf8').matchAll(/\]\((?!https?:)([^)#\s]+)[^)]*\)/g)]
  expect(
    links.map(([, link]) => link).filter((link) => !ts.sys.fileExists(join(root, page, '..', link))),
  ).toEqual([])
})

test('the error for a wrong path is short, and names the nearest right ones', () => {
  const errors = errorsIn('wrong-paths.ts')
  expect(
    errors.map((error) =>
      error
        .split('parameter of type')
        .at(-1)!
        .match(/"[^"]+"/g)!
        .sort(),
    ),
  ).toEqual([['"form.email"', '"form.name"'], ['"rows[0].qty"'], ['"form.email"']])
  for (const error of errors) expect(error.length).toBeLessThan(250)
})

test.each(pages)("the samples of %s pass React's and TypeScript's recommended lint rules", (page) => {
  const config: any[] = [
    ...typescript.configs.recommendedTypeChecked,
    reactHooks.configs.flat.recommended,
    {
      files: ['**/*.tsx'],
      languageOptions: { parserOptions: { programs: [program] } },
      // A sample defines things for the reader, who will use them.
      rules: { '@typescript-eslint/no-unused-vars': 'off' },
    },
  ]
  const messages = new Linter({ cwd: root }).verify(samplesOf(page), config, `${root}${page}.tsx`)
  expect(
    messages.map(({ line, ruleId, message }) => `line ${line}: ${ruleId}: ${message.split('\n')[0]}`),
  ).toEqual([])
})

test.each(pages)('each row of a table in %s has the cells of the row above', (page) => {
  const lines = readFileSync(join(root, page), 'utf8').split('\n')
  const cellsIn = (line = '') => (line.startsWith('|') ? line.split(/(?<!\\)\|/).length : 0)
  const ragged = lines.filter(
    (line, at) => cellsIn(line) && cellsIn(lines[at - 1]) && cellsIn(line) !== cellsIn(lines[at - 1]),
  )
  expect(ragged).toEqual([])
})

test.each(Object.entries(entries))('each export of %s has a doc comment', (_, file) => {
  const checker = program.getTypeChecker()
  const exported = checker.getExportsOfModule(
    checker.getSymbolAtLocation(program.getSourceFile(root + file)!)!,
  )
  const bare = exported.filter((symbol) => {
    const declared = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol
    return !declared.getDocumentationComment(checker).length
  })
  expect(exported).not.toEqual([])
  expect(bare.map(({ name }) => name)).toEqual([])
})
