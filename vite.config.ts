import { crx, type ManifestV3Export } from '@crxjs/vite-plugin'
import react from '@vitejs/plugin-react'
import { build, defineConfig, type Plugin, type Rolldown } from 'vite'
import manifest from './manifest.json' with { type: 'json' }
import packageJson from './package.json' with { type: 'json' }

const chrome = { ...manifest, version: packageJson.version }
const firefox = {
  ...chrome,
  minimum_chrome_version: undefined,
  background: { scripts: ['extension/background.ts'] },
  browser_specific_settings: {
    gecko: {
      id: '{6f1d5c0e-8a47-4b53-9c1e-3d2a7b90e5f4}',
      strict_min_version: '140.0',
      data_collection_permissions: { required: ['none'] },
    },
  },
}

const define = { 'process.env.NODE_ENV': '"production"' }

/** The agent runs in pages as one classic script, which crxjs builds only for content scripts. */
const agentScript = (): Plugin => ({
  name: 'agent-script',
  async buildStart() {
    const { output } = (await build({
      configFile: false,
      root: import.meta.dirname,
      logLevel: 'warn',
      define,
      build: { write: false, rolldownOptions: { input: 'extension/agent.ts', output: { format: 'iife' } } },
    })) as Rolldown.RolldownOutput
    this.emitFile({ type: 'asset', fileName: 'extension/agent.js', source: output[0].code })
  },
})

/** Builds the extension: for Chrome, or with `--mode firefox` for Firefox. */
export default defineConfig(({ mode }) => {
  const browser = mode === 'firefox' ? 'firefox' : 'chrome'
  return {
    plugins: [
      react(),
      agentScript(),
      crx({
        browser,
        manifest: { chrome, firefox }[browser] as ManifestV3Export,
        // With crxjs's loader they would run after the page's first script.
        contentScripts: { standaloneFiles: manifest.content_scripts.flatMap(({ js }) => js) },
      }),
    ],
    define,
    publicDir: false,
    build: {
      outDir: `build/${browser}`,
      emptyOutDir: true,
      modulePreload: false,
      chunkSizeWarningLimit: 1000,
      rolldownOptions: { input: { panel: 'extension/panel.html' } },
    },
  }
})
