import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { runInNewContext } from 'node:vm'
import { build, type Rolldown } from 'vite'
import { fingerprintOf } from '../../../bridge/protocol/fingerprint.ts'
import type { RawPlace } from '../../../bridge/analysis/places/types.ts'
import type { Load, LoadedFile } from '../../../bridge/protocol/script-files.ts'

export const SCRIPT = 'http://app.test/assets/main.js'

/** Packages that stand where React and a state library would, in a stack and in a map. */
const PACKAGES = {
  'node_modules/react/index.js': `export const memo = (type) => (globalThis.seen = type)
export const useState = (value) => [value, globalThis.update]
export function jsx() { const stack = new Error().stack; return { stack } }`,
  'node_modules/react-dom/index.js': `globalThis.update = function dispatchSetState(value) {
  return { hasEagerState: value, stack: new Error().stack }.stack }
const commit = (effect, depth) => (depth ? [commit(effect, depth - 1)][0] : effect())
export const flushSync = (effect) => commit(effect, 4)`,
  'node_modules/@acme/kit/index.js': `export const set = (value) => [globalThis.update(value)][0]
export const effect = () => [set('from an effect')][0]
export function Button(props) { return props.label + '!' }`,
}

export const APP = `import { jsx, memo, useState } from 'react'
import { flushSync } from 'react-dom'
import { Button, effect, set } from '@acme/kit'

export function Search() {
  const [query, setQuery] = useState<string>('é')
  return () => setQuery(query + 1)
}
const Row = memo(
  ({ item }: any) => item.title + item.price,
)
const Left = (props: any) => props.side
const Right = (props: any) => props.side
class Clock {
  render() { return 'time' }
}
const save = () => set('saved')

Object.assign(globalThis, { usedTwice: [Left, Right, Clock, jsx],
  components: { Search, Row, Left, Right, Clock, Button },
  stacks: { setter: Search()(), store: save(), effect: flushSync(effect), element: jsx().stack },
})
`

/** Bundles and minifies an app, runs it under the address `SCRIPT`, and gives what a page would know of it. */
export async function buildApp(source = APP) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'storelens-app-')))
  for (const [name, text] of Object.entries({ ...PACKAGES, 'src/app.ts': source })) {
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    writeFileSync(join(folder, name), text)
  }
  const { output } = (await build({
    root: folder,
    configFile: false,
    logLevel: 'silent',
    build: {
      write: false,
      sourcemap: 'hidden',
      rolldownOptions: {
        input: join(folder, 'src/app.ts'),
        output: { format: 'iife', entryFileNames: 'assets/main.js' },
      },
    },
  }).finally(() => rmSync(folder, { recursive: true }))) as Rolldown.RolldownOutput
  const { code, map } = output[0]
  const page: any = {}
  runInNewContext(code, page, { filename: SCRIPT })

  const call = (name: string): RawPlace => ({
    id: 1,
    kind: name === 'element' ? name : 'call',
    stack: page.stacks[name],
  })
  const component = (name: string, stateHooks = 0): RawPlace => {
    const type = page.components[name]
    return { id: 2, kind: 'component', code: fingerprintOf(String(type)), name: type.name, stateHooks }
  }
  return { code, map: map!.toString(), call, component }
}

/** A server of these files, which lists what it was asked for. */
export function serve(files: Record<string, string | LoadedFile>) {
  const asked: string[] = []
  const load: Load = async (address) => {
    asked.push(address)
    const file = files[address]
    if (file === undefined) throw new Error('the server answered 404')
    return typeof file === 'string' ? { text: file } : file
  }
  return { asked, load, scripts: Object.keys(files).filter((address) => address.endsWith('.js')) }
}
