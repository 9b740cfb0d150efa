// Usage: node scripts/build-extension.js [chrome | firefox] [folder]. With no browser it builds both, into build/.
import { build } from 'vite'
import { root } from './entries.js'

const BROWSERS = ['chrome', 'firefox']
const [chosen, outDir] = process.argv.slice(2)
if (chosen && !BROWSERS.includes(chosen)) {
  console.error(`storelens: there is no extension for "${chosen}". Choose ${BROWSERS.join(' or ')}.`)
  process.exit(1)
}

// Under a test runner it is "test", which would give the panel React's development build.
process.env.NODE_ENV = 'production'
for (const mode of chosen ? [chosen] : BROWSERS) {
  await build({ root, mode, logLevel: 'warn', build: outDir ? { outDir } : {} })
}
