import { availableParallelism } from 'node:os'
import { defineConfig } from 'vitest/config'
import { react18Aliases, root, sourceAliases } from './scripts/entries.js'

const browserTests = 'test/browser/**'
const unit = { exclude: [browserTests, '**/node_modules/**'], execArgv: ['--expose-gc'], testTimeout: 30_000 }

export default defineConfig({
  test: {
    // Vitest leaves one core to itself, and so would use one worker on two. A browser test keeps several busy.
    maxWorkers: Math.max(2, Math.floor(availableParallelism() / 2)),
    projects: [
      {
        resolve: { alias: sourceAliases },
        test: { ...unit, name: 'unit', include: ['test/**/*.test.{ts,tsx}'] },
      },
      {
        // Node would resolve Testing Library's own import of React to 19, so its ES module goes through Vite.
        resolve: {
          alias: [
            ...sourceAliases,
            ...react18Aliases,
            {
              find: /^@testing-library\/react$/,
              replacement: `${root}node_modules/@testing-library/react/dist/@testing-library/react.esm.js`,
            },
          ],
        },
        test: {
          ...unit,
          name: 'react18',
          include: ['test/library/**/*.test.tsx', 'test/bridge/{renders,testing}/**/*.test.tsx'],
          server: { deps: { inline: [/@testing-library\/react/, /zustand/] } },
        },
      },
      {
        resolve: { alias: sourceAliases },
        test: {
          name: 'browser',
          include: [`${browserTests}/*.test.ts`],
          testTimeout: 120_000,
          hookTimeout: 180_000,
        },
      },
    ],
  },
})
