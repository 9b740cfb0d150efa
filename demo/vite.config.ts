import react from '@vitejs/plugin-react'
import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vite'
import { sourceAliases } from '../scripts/entries.js'

export default defineConfig({
  root: fileURLToPath(new URL('.', import.meta.url)),
  base: './',
  plugins: [react()],
  resolve: { alias: sourceAliases },
  // The panel shows components by their names, which a minifier would otherwise shorten.
  build: { sourcemap: true, rolldownOptions: { output: { keepNames: true } } },
})
