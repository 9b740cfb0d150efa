import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { runInNewContext } from 'node:vm'
import { transformSync } from '@babel/core'
import { transformWithOxc } from 'vite'
import { expect, onTestFinished, test } from 'vitest'
import webpack from 'webpack'
import { resolvePlaces } from '../../../bridge/analysis/places/resolver.ts'
import { SCRIPT, serve } from './built-app.ts'

/** Each element is told its own line. */
const moduleOf = (name: string) =>
  `const Row = () => null
export const ${name} = (
  <ul line={?}>
    <Row line={?} />
    <Row
      line={? - 1}
      icon={<b line={?}>one</b>}
    />

    <Row line={?} /><Row line={?} />
    {[1].map((key) => (
      <Row key={key} line={?} />
    ))}
  </ul>
)`
    .split('\n')
    .map((text, index) => text.replaceAll('?', `${index + 1}`))
    .join('\n')

/** Babel writes the end of one element and the start of the next on one line. */
async function compile(name: string) {
  const { code, map } = await transformWithOxc(moduleOf(name), `${name}.jsx`, { sourcemap: true })
  return transformSync(code, { inputSourceMap: map, sourceMaps: true, configFile: false })
}

test.each(['cheap-module-source-map', 'eval-cheap-module-source-map'])(
  'with webpack’s %s, each element has its own line',
  async (devtool) => {
    const folder = mkdtempSync(join(tmpdir(), 'storelens-cheap-'))
    onTestFinished(() => rmSync(folder, { recursive: true }))
    const write = (name: string, text: string) => writeFileSync(join(folder, name), text)
    for (const name of ['first', 'second']) write(`${name}.jsx`, JSON.stringify(await compile(name)))
    write(
      'loader.cjs',
      `module.exports = function (text) {
        const { code, map } = JSON.parse(text)
        this.callback(null, code, { ...map, sources: [this.resourcePath] })
      }`,
    )
    await promisify<object, unknown>(webpack as any)({
      mode: 'development',
      devtool,
      context: folder,
      entry: ['./first.jsx', './second.jsx'],
      output: { path: folder },
      externals: { 'react/jsx-runtime': 'runtime' },
      module: { rules: [{ test: /\.jsx$/, loader: join(folder, 'loader.cjs') }] },
    })

    const elements: { line: number; stack?: string }[] = []
    const jsx = (_: unknown, { line }: any) => elements.push({ line, stack: new Error().stack })
    const read = (name: string) => readFileSync(join(folder, name), 'utf8')
    // Vitest's own formatter would rewrite the frames.
    const { prepareStackTrace } = Error
    Error.prepareStackTrace = (_, frames) => `Error\n${frames.map((frame) => `    at ${frame}`).join('\n')}`
    try {
      runInNewContext(read('main.js'), { runtime: { jsx, jsxs: jsx } }, { filename: SCRIPT })
    } finally {
      Error.prepareStackTrace = prepareStackTrace
    }

    const map = devtool.startsWith('eval') ? {} : { [`${SCRIPT}.map`]: read('main.js.map') }
    const raw = elements.map(({ stack }, id) => ({ id, kind: 'element', stack }))
    const rows = await resolvePlaces(raw, serve({ [SCRIPT]: read('main.js'), ...map }))
    expect(elements).toHaveLength(14)
    expect(rows.map(({ place }) => place?.line)).toEqual(elements.map(({ line }) => line))
  },
)
