import { expect, test } from 'vitest'
import {
  isTooling,
  packageOf,
  projectPath,
  rootsOf,
  StorelensRoots,
} from '../../../bridge/analysis/places/files.ts'
import { mapAddressOf, viteImportsOf } from '../../../bridge/protocol/script-links.ts'

const BUNDLE = 'https://cdn.test/static/v2/assets/index-a1.js'
const TURBOPACK = '(globalThis.TURBOPACK ||= []).push(["[project]/src/List.tsx [app-client] (ecmascript)"'

test.each([
  ['../../src/List.tsx', { address: BUNDLE }],
  ['List.tsx', { address: 'http://localhost/src/List.tsx?t=1' }],
  ['List.tsx?split=1', { address: 'http://localhost/shop/src/List.tsx', base: '/shop' }],
  ['webpack://app/./src/List.tsx?1a2b', { address: BUNDLE }],
  ['webpack://@acme/app/./src/List.tsx', { address: BUNDLE }],
  ['webpack:///src/List.tsx', { address: BUNDLE }],
  ['webpack://_N_E/./src/List.tsx', { address: BUNDLE }],
  ['/home/me/app/src/List.tsx', { address: 'webpack-internal:///(app-pages-browser)/./src/List.tsx' }],
  ['turbopack:///[project]/src/List.tsx', { address: BUNDLE }],
  ['file:///home/me/app/src/List.tsx', { address: BUNDLE, text: TURBOPACK }],
  ['file:///C:/my%20app/src/List.tsx', { address: '', roots: ['C:/my app/'] }],
  ['../../me/app/src/List.tsx', { address: BUNDLE, roots: ['/home/me/app/'] }],
  ['../../src/List.tsx', { address: BUNDLE, roots: ['/usr/src/'] }],
  ['..\\..\\src\\List.tsx', { address: BUNDLE }],
  [
    '../../me/app/src/List.tsx',
    { address: BUNDLE, roots: rootsOf(['../../me/app/node_modules/react/a.js']) },
  ],
])('%s is src/List.tsx', (source, origin) => {
  expect(projectPath(source, { roots: [], ...origin })).toBe('src/List.tsx')
})

test.each([
  ['node_modules/zustand/esm/vanilla.mjs', 'zustand'],
  ['node_modules/.pnpm/@mui+material@5.0.0/node_modules/@mui/material/Button.js', '@mui/material'],
  ['node_modules/.vite/deps/react-dom_client.js?v=1', 'react-dom'],
  ['node_modules/.vite/deps/@tanstack_react-query.js', '@tanstack/react-query'],
  ['node_modules/next/dist/compiled/react-dom/cjs/react-dom-client.development.js', 'react-dom'],
  ['node_modules/next/dist/client/link.js', 'next'],
  ['src/my_node_modules/a.ts', undefined],
])('%s is of the package %s', (path, name) => {
  expect(packageOf(path)).toBe(name)
})

test('extensions and bundlers are not the app', () => {
  const tooling = [
    'chrome-extension://abc/extension/agent.js',
    'moz-extension://abc/page.js',
    'storelens-agent.js',
    'webpack://app/webpack/runtime/load script',
    'turbopack:///[turbopack]/browser/runtime/base/runtime-base.ts',
    'http://localhost/@vite/client',
    'http://localhost/@react-refresh',
    'node:internal/timers',
  ]
  expect(tooling.filter((address) => !isTooling(address))).toEqual([])
  expect(['src/webpack/a.ts', BUNDLE, 'webpack-internal:///./src/a.js'].filter(isTooling)).toEqual([])
})

test('a linked Storelens is known by its probe, and an app beside it stays the app', () => {
  const roots = new StorelensRoots()
  expect(roots.has('lens/library/core/store.ts')).toBe(false)
  roots.notice('lens/dist/esm/library/probe/probe.js')
  const files = ['lens/library/core/store.ts', 'lens/dist/cjs/vendor/a.js', 'lens/demo/a.tsx', 'library/a.ts']
  expect(files.map((file) => roots.has(file))).toEqual([true, true, false, false])
})

test('a map is named by a header or by the last comment, never by a string', () => {
  const mapOf = (text: string, mapHeader?: string) =>
    mapAddressOf('http://a.test/js/a.js', { text, mapHeader })
  expect(mapOf('a()\n//# sourceMappingURL=a.js.map\n//# debugId=1\n')).toBe('http://a.test/js/a.js.map')
  expect(mapOf('a()\n/*# sourceMappingURL=/maps/a.map */')).toBe('http://a.test/maps/a.map')
  expect(mapOf('a()\n//# sourceMappingURL=a.js.map', '../b.map')).toBe('http://a.test/b.map')
  for (const end of [
    '//#sourceMappingURL=a.js.map',
    '//@ sourceMappingURL=a.js.map\r\n/* a */\n// b\n// c\n/* d\n*/',
  ])
    expect(mapOf(`a()\n${end}`)).toBe('http://a.test/js/a.js.map')
  expect(mapOf('//# sourceMappingURL=a.js.map\n/* a */ b()')).toBeUndefined()
  expect(mapOf('log("//# sourceMappingURL=b.map");a()')).toBeUndefined()
})

test('of a Vite module, only static imports from its own server count', () => {
  const text = `import a from "/src/a.tsx?t=1";import "/src/b.ts"\nexport * from "/src/c.ts"
import d from "//other.test/d.js"\nimport e from "/\\other.test/e.js"\nconst f = import("/src/f.ts"), g = "/logout"`
  expect(viteImportsOf('http://a.test/src/main.ts', text)).toEqual(
    ['a.tsx?t=1', 'b.ts', 'c.ts'].map((name) => `http://a.test/src/${name}`),
  )
})

test.each([
  ['/src/client/link.tsx', 'webpack-internal:///(app-pages-browser)/./node_modules/next/dist/client/link.js'],
  ['webpack://_N_E/../../../src/client/link.tsx', BUNDLE],
])('Next.js’s own %s is not the app’s', (source, address) => {
  expect(projectPath(source, { address, roots: [] })).toBe('node_modules/next/src/client/link.tsx')
})
