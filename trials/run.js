// `npm run trials -- flow production panel` runs only the apps, builds and parts that it names.
import { runnerImport } from 'vite'
import { root } from '../scripts/entries.js'

const { module } = await runnerImport(`${root}trials/main.ts`)
try {
  process.exitCode = (await module.runTrials(process.argv.slice(2))) ? 0 : 1
} catch (error) {
  console.error(error.message.startsWith('storelens: ') ? error.message : error)
  process.exitCode = 2
}
