import { gzipSync } from 'node:zlib'
import { build, type Rolldown } from 'vite'
import { root, sourceAliases } from '../../scripts/entries.js'

/** The gzipped size in kB of what a production app ships for a module. React itself is not counted. */
export async function gzipped(code: string): Promise<number> {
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
      rolldownOptions: { input: entry, external: [/^react(-dom)?(\/|$)/], preserveEntrySignatures: 'strict' },
    },
  })) as Rolldown.RolldownOutput
  return gzipSync(output[0].code, { level: 9 }).length / 1000
}

export const modules = {
  store: `export { createStore } from 'storelens'; export { useStore } from 'storelens/react'`,
  redux: `export { configureStore, createSlice } from '@reduxjs/toolkit'
    export { Provider, useDispatch, useSelector } from 'react-redux'`,
  match: `export * from 'storelens/match'`,
  tsPattern: `export * from 'ts-pattern'`,
}
