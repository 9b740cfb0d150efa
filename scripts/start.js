// Installs what is missing, builds, and serves the demo with the embedded panel open.
import { join } from 'node:path'
import { root } from './entries.js'
import { installWhatIsMissing, runNode } from './install.js'

installWhatIsMissing()
console.log('Building the package.')
runNode('scripts/build-package.js')
console.log('Building the extension for Chrome and Firefox.')
runNode('scripts/build-extension.js')

const { createServer } = await import('vite')
const server = await createServer({
  configFile: join(root, 'demo/vite.config.ts'),
  logLevel: 'warn',
  server: { port: Number(process.env.PORT ?? 5173) },
})
await server.listen()
console.log(`
Demo:     ${server.resolvedUrls.local[0]}
Chrome:   ${join(root, 'build/chrome')}
          In chrome://extensions, switch on Developer mode, choose "Load unpacked" and pick that folder.
Firefox:  ${join(root, 'build/firefox')}
          In about:debugging, under "This Firefox", choose "Load Temporary Add-on" and pick manifest.json there.
`)
