import { fileURLToPath } from 'node:url'

export const root = fileURLToPath(new URL('..', import.meta.url))

/** The package's entry points and their source files. */
export const entries = {
  storelens: 'library/core/index.ts',
  'storelens/react': 'library/react/index.ts',
  'storelens/persist': 'library/persist/index.ts',
  'storelens/undo': 'library/undo/index.ts',
  'storelens/sync': 'library/sync/index.ts',
  'storelens/match': 'library/match/index.ts',
  'storelens/stage': 'library/stage/index.ts',
  'storelens/events': 'library/events/index.ts',
  'storelens/dom': 'library/dom/index.ts',
  'storelens/bridge': 'bridge/index.ts',
  'storelens/testing': 'bridge/testing/index.ts',
  'storelens/e2e': 'bridge/e2e/index.ts',
  'storelens/panel': 'panel/index.ts',
}

/** Vite aliases with which the tests, the demo and the benchmarks import the sources by the package's name. */
export const sourceAliases = Object.entries(entries).map(([name, file]) => ({
  find: new RegExp(`^${name}$`),
  replacement: root + file,
}))

/** Vite aliases that swap React 19 for React 18. */
export const react18Aliases = [
  { find: /^(react|react-dom)(\/.*)?$/, replacement: `${root}test/react18/node_modules/$1$2` },
]
