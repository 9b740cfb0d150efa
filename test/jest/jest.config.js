// Runs against the built CommonJS package, as an app's own Jest does: `npm run build`, then `npx jest -c test/jest/jest.config.js`.
export default { testEnvironment: 'jsdom', testMatch: ['<rootDir>/*.cjs'], transform: {} }
