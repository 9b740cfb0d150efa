// @vitest-environment jsdom
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { resolve } from 'node:path'
import { record } from 'storelens/testing'
import { afterEach, describe, expect, test, vi } from 'vitest'

const HOOK = '__REACT_DEVTOOLS_GLOBAL_HOOK__'

/** React looks for the hook once, as it loads, so each test loads its own. */
function loadAfresh(from, name) {
  const require = createRequire(resolve(from, 'package.json'))
  for (const path in require.cache)
    if (/node_modules\/react(-dom|-devtools-core)?\//.test(path)) delete require.cache[path]
  return name.map((each) => require(each))
}

function loadFastRefresh() {
  const source = readFileSync('node_modules/@vitejs/plugin-react/dist/refresh-runtime.js', 'utf8')
  const script = source.replace(/^export default .*|^export const __hmr_import .*|^export /gm, '')
  const runtime = new Function(`${script}; return { injectIntoGlobalHook, register, performReactRefresh }`)()
  runtime.injectIntoGlobalHook(globalThis)
  return runtime
}

afterEach(() => void delete globalThis[HOOK])

describe.each([
  ['19', '.'],
  ['18', 'test/react18'],
])('React %s', (version, from) => {
  /** Starts the recording before the tool and React, or after the first render. */
  function start(order, loadTool, component) {
    let recording = order === 'before' && record()
    const tool = loadTool()
    const [React, { flushSync }, { createRoot }] = loadAfresh(from, [
      'react',
      'react-dom',
      'react-dom/client',
    ])
    expect(React.version).toMatch(new RegExp(`^${version}`))
    const container = document.body.appendChild(document.createElement('div'))
    const root = createRoot(container)
    const Component = component(React, tool)
    flushSync(() => root.render(React.createElement(Component)))
    const hook = { ...globalThis[HOOK] }
    recording ||= record()
    expect({ ...globalThis[HOOK] }).toEqual(hook)
    recording.clear()
    return {
      React,
      tool,
      container,
      recording,
      flushSync,
      click: () => flushSync(() => container.firstChild.click()),
    }
  }

  const counter = ({ createElement, useState }, text) =>
    function Counter() {
      const [count, setCount] = useState(0)
      return createElement('button', { onClick: () => setCount(count + 1) }, `${text} ${count}`)
    }

  test.each(['before', 'after'])(
    'React DevTools still sees and edits the tree when the recording starts %s it',
    async (order) => {
      const loadDevTools = () => {
        const [devTools] = loadAfresh('.', ['react-devtools-core'])
        // It installs its hook for good, so it gets a window of its own to do that on.
        const own = Object.create(window)
        vi.stubGlobal('window', own)
        devTools.initialize()
        vi.unstubAllGlobals()
        return (globalThis[HOOK] = own[HOOK])
      }
      const {
        tool: hook,
        container,
        recording,
        click,
      } = start(order, loadDevTools, (React) => counter(React, 'count'))
      const [[rendererId, renderer]] = hook.rendererInterfaces
      const commits = vi.spyOn(hook, 'onCommitFiberRoot')
      renderer.flushInitialOperations()
      click()
      expect(commits).toHaveBeenCalledTimes(1)
      expect(hook.getFiberRoots(rendererId).size).toBe(1)

      const id = renderer.getElementIDForHostInstance(container.firstChild)
      expect(renderer.getDisplayNameForElementID(id)).toBe('Counter')
      renderer.overrideValueAtPath('hooks', id, 0, [], 41)
      await vi.waitFor(() => expect(container.textContent).toBe('count 41'))
      expect(recording.renders.map(({ component }) => component)).toEqual(['Counter', 'Counter'])

      recording.stop()
      click()
      expect(commits).toHaveBeenCalledTimes(3)
    },
  )

  test.each(['before', 'after'])('Fast Refresh keeps state when the recording starts %s it', (order) => {
    const define = (React, refresh, text) => {
      const Counter = counter(React, text)
      refresh.register(Counter, 'Counter')
      return Counter
    }
    const app = start(order, loadFastRefresh, (React, refresh) => define(React, refresh, 'old'))
    const edit = (text) => {
      define(app.React, app.tool, text)
      app.flushSync(app.tool.performReactRefresh)
      return app.container.textContent
    }
    app.click()
    expect(edit('new')).toBe('new 1')
    expect(app.recording.renders.map(({ causes, avoidable }) => [causes, avoidable])).toEqual([
      [[{ kind: 'state', hook: 0 }], false],
      [[{ kind: 'self' }], false],
    ])
    app.recording.stop()
    expect(edit('newer')).toBe('newer 1')
  })
})
