import js from '@eslint/js'
import reactHooks from 'eslint-plugin-react-hooks'
import globals from 'globals'
import typescript from 'typescript-eslint'
import { libraryLayers } from './scripts/lint/library-layers.js'

const folder = (names) => `^(\\.\\./)+(${names})/`
const react = { regex: '^react(-dom)?(/|$)', message: 'This part runs without React.' }
const extensionApi = { regex: '^webextension-polyfill$', message: 'Only extension/ uses the extension API.' }
const panelRules = [
  { regex: folder('library|extension'), message: 'The panel knows the page only through the protocol.' },
  extensionApi,
]

/** The arrows between the parts, as docs/architecture.md draws them. */
const mayNotImport = (files, patterns) => ({
  files,
  rules: { 'no-restricted-imports': ['error', { patterns }] },
})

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
  mayNotImport(
    ['bridge/**'],
    [
      react,
      extensionApi,
      { regex: folder('panel|extension'), message: 'The bridge does not know who listens.' },
      { regex: '/library/(?!probe/)', message: 'The bridge knows the library only through library/probe/.' },
    ],
  ),
  mayNotImport(
    ['panel/**'],
    [...panelRules, { regex: '/bridge/(?!protocol/)', message: 'Only panel/embed/ starts the agent.' }],
  ),
  mayNotImport(['panel/embed/**'], panelRules),
  mayNotImport(['extension/**'], [{ regex: folder('library'), message: 'The extension is wiring alone.' }]),
  mayNotImport(
    ['demo/**', 'bench/**'],
    [{ regex: folder('library|bridge|panel|extension'), message: 'Import the package by its name.' }],
  ),
)
