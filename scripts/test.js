// Installs what is missing and runs every test. Arguments go to Vitest: `npm test -- --project unit persist`.
import { installWhatIsMissing, runNode } from './install.js'

installWhatIsMissing()
runNode('scripts/chromium.js')
runNode('node_modules/vitest/vitest.mjs', 'run', ...process.argv.slice(2))
