// Usage: node vite.js build | serve | preview, in an app's folder. Vite takes the kind of build from the process.
import react from '@vitejs/plugin-react'
import { existsSync } from 'node:fs'
import { build, createServer, preview } from 'vite'

const EXCALIDRAW_ASSETS = 'node_modules/@excalidraw/excalidraw/dist/prod'

const address = { host: '127.0.0.1', port: Number(process.env.PORT), strictPort: true }
const config = {
  configFile: false,
  logLevel: 'error',
  plugins: [react()],
  // Its fonts, which it would otherwise fetch from a CDN.
  publicDir: existsSync(EXCALIDRAW_ASSETS) && EXCALIDRAW_ASSETS,
  build: { sourcemap: true, reportCompressedSize: false },
  server: { ...address, watch: null },
  preview: address,
}

const commands = { build, preview, serve: async () => (await createServer(config)).listen() }
await commands[process.argv[2]](config)
