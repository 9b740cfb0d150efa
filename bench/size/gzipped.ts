import { gzipSync } from 'node:zlib'
import { build, type Rolldown } from 'vite'
import { root, sourceAliases } from '../../scripts/entries.js'

/** The files that a production app ships for a module, the entry first. React itself is left out. */
async function filesOf(code: string): Promise<(string | Uint8Array)[]> {
  const entry = `${root}measured.js`
  const { output } = (await build({
    configFile: false,
    root,
    logLevel: 'error',
    resolve: { alias: sourceAliases },
    define: { 'process.env.NODE_ENV': '"production"' },
    plugins: [
      {
        name: 'measured',
        resolveId: (id) => (id === entry ? id : null),
        load: (id) => (id === entry ? code : null),
      },
    ],
    build: {
      write: false,
      rolldownOptions: {
        input: entry,
        external: [/^react(-dom)?(\/|$)/, /^node:/],
        preserveEntrySignatures: 'strict',
      },
    },
  })) as Rolldown.RolldownOutput
  return output.map((file) => (file.type === 'chunk' ? file.code : file.source))
}

export const kilobytesOf = (file: string | Uint8Array): number => gzipSync(file, { level: 9 }).length / 1000

/** The gzipped size in kB of a module, with all that it loads later. */
export const gzipped = async (code: string): Promise<number> =>
  (await filesOf(code)).reduce((sum, file) => sum + kilobytesOf(file), 0)

export const modules = {
  store: `export { createStore } from 'storelens'; export { useStore } from 'storelens/react'`,
  redux: `export { configureStore, createSlice } from '@reduxjs/toolkit'
    export { Provider, useDispatch, useSelector } from 'react-redux'`,
  match: `export * from 'storelens/match'`,
  tsPattern: `export * from 'ts-pattern'`,
}
