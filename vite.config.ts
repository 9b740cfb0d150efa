import { crx, type CrxPlugin, type ManifestV3Export } from '@crxjs/vite-plugin'
import react from '@vitejs/plugin-react'
import { build, defineConfig, type Rolldown } from 'vite'
import manifest from './manifest.json' with { type: 'json' }
import packageJson from './package.json' with { type: 'json' }
import { thirdPartyNotices } from './scripts/third-party-notices.js'

const { content_scripts: contentScripts, ...withoutScripts } = manifest
const chrome = { ...withoutScripts, version: packageJson.version }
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

/** Nested builds count as time in plugins, which Rolldown would warn of on a slow machine. */
const checks = { bundlerTimings: false }

const define = { 'process.env.NODE_ENV': '"production"' }

const notices = thirdPartyNotices()

const builtName = (source: string): string => source.replace(/\.ts$/, '.js')

/**
 * Builds the agent and each content script as one classic script. With crxjs's loader a content script would run after
 * the page's first script, and its own classic build passes Vite an option that draws a warning.
 */
const classicScripts = (): CrxPlugin => ({
  name: 'classic-scripts',
  // After crxjs's own plugins, which would look for these scripts among theirs.
  enforce: 'post',
  async buildStart() {
    for (const input of ['extension/agent.ts', ...contentScripts.flatMap(({ js }) => js)]) {
      const { output } = (await build({
        configFile: false,
        root: import.meta.dirname,
        logLevel: 'warn',
        plugins: [notices.collect()],
        define,
        build: { write: false, rolldownOptions: { input, checks, output: { format: 'iife' } } },
      })) as Rolldown.RolldownOutput
      this.emitFile({ type: 'asset', fileName: builtName(input), source: output[0].code })
    }
  },
  renderCrxManifest: (rendered) => ({
    ...rendered,
    content_scripts: contentScripts.map((script) => ({ ...script, js: script.js.map(builtName) })),
  }),
})

/** Builds the extension: for Chrome, or with `--mode firefox` for Firefox. */
export default defineConfig(({ mode }) => {
  const browser = mode === 'firefox' ? 'firefox' : 'chrome'
  return {
    plugins: [
      react(),
      crx({ browser, manifest: { chrome, firefox }[browser] as ManifestV3Export }),
      classicScripts(),
      notices.write(),
    ],
    worker: { plugins: () => [notices.collect()] },
    define,
    publicDir: false,
    build: {
      outDir: `build/${browser}`,
      emptyOutDir: true,
      modulePreload: false,
      chunkSizeWarningLimit: 1000,
      rolldownOptions: { input: { panel: 'extension/panel.html' }, checks },
    },
  }
})
