import js from '@eslint/js'
import { createNodeResolver, importX } from 'eslint-plugin-import-x'
import reactHooks from 'eslint-plugin-react-hooks'
import globals from 'globals'
import typescript from 'typescript-eslint'
import { libraryLayers } from './scripts/lint/library-layers.js'
import { noCircles } from './scripts/lint/no-circles.js'

const folder = (names) => `^(\\.\\./)+(${names})/`
const react = { regex: '^react(-dom)?(/|$)', message: 'This part runs without React.' }
const extensionApi = { regex: '^webextension-polyfill$', message: 'Only extension/ uses the extension API.' }
const panelRules = [
  { regex: folder('library|extension'), message: 'The panel knows the page only through the protocol.' },
  extensionApi,
]
const bridgeRules = [
  react,
  extensionApi,
  { regex: folder('panel|extension|cli'), message: 'The bridge does not know who listens.' },
  { regex: '/library/(?!probe/)', message: 'The bridge knows the library only through library/probe/.' },
]
const noLibrary = { regex: '/library/', message: 'This part runs outside the page, with no library.' }
const outsidePage = {
  regex: '/bridge/(?!(protocol|analysis)/)',
  message: 'This part runs outside the page. Only panel/embed/ starts the agent.',
}
const throughDriver = {
  regex: '/bridge/(?!(protocol|analysis|e2e)/)',
  message: 'The command reaches the page through bridge/e2e/.',
}
const WIRING = 'This part is wiring alone.'

/** The arrows between the parts, as docs/architecture.md draws them. */
const mayNotImport = (files, patterns) => ({
  files,
  rules: { 'no-restricted-imports': ['error', { patterns }] },
})

/** A folder of the bridge, and the names of the folders that it may not import. */
const bridgeFolder = (name, forbidden, more = []) =>
  mayNotImport(
    [`bridge/${name}/**`],
    [
      ...bridgeRules,
      ...more,
      {
        regex: folder(forbidden.join('|')),
        message: `bridge/${name}/ may not import ${forbidden.join(', ')}.`,
      },
    ],
  )
/** A draft and its tree name each other's types, so there only a circle of values is refused. */
const DRAFTS = 'library/core/drafts/*.ts'
const ENTRY_POINTS = ['testing', 'e2e']

export default typescript.config(
  { ignores: ['**/dist', '**/build', '**/.cache'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: { ...globals.browser, ...globals.node } },
    rules: { '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }] },
  },
  {
    files: ['panel/**', 'demo/**'],
    plugins: { 'react-hooks': reactHooks },
    rules: { 'react-hooks/rules-of-hooks': 'error', 'react-hooks/exhaustive-deps': 'error' },
  },
  { files: ['test/**'], rules: { '@typescript-eslint/no-explicit-any': 'off' } },
  libraryLayers,
  {
    ignores: [DRAFTS],
    plugins: { project: { rules: { 'no-circles': noCircles } } },
    rules: { 'project/no-circles': 'error' },
  },
  {
    files: [DRAFTS],
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts', '.tsx', '.js'],
      'import-x/resolver-next': [createNodeResolver()],
    },
    rules: { 'import-x/no-cycle': ['error', { ignoreExternal: true }] },
  },
  mayNotImport(['bridge/**'], bridgeRules),
  bridgeFolder('protocol', ['page', 'analysis', ...ENTRY_POINTS]),
  bridgeFolder('page', ['analysis', ...ENTRY_POINTS]),
  bridgeFolder('page/react', ['capture', 'stores', 'agent', 'analysis', ...ENTRY_POINTS]),
  bridgeFolder('analysis', ['page', ...ENTRY_POINTS], [noLibrary]),
  bridgeFolder('e2e', ['page', 'testing'], [noLibrary]),
  mayNotImport(['cli/**'], [{ regex: folder('library|panel|extension'), message: WIRING }, throughDriver]),
  mayNotImport(['panel/**'], [...panelRules, outsidePage]),
  mayNotImport(['panel/embed/**'], panelRules),
  mayNotImport(['extension/**'], [{ regex: folder('library'), message: WIRING }]),
  mayNotImport(
    ['demo/**', 'bench/**'],
    [{ regex: folder('library|bridge|panel|extension'), message: 'Import the package by its name.' }],
  ),
)
