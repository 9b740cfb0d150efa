// @vitest-environment jsdom
import { _roots, Canvas, createRoot } from '@react-three/fiber'
import { cleanup, render } from '@testing-library/react'
import { createElement as h, useRef } from 'react'
import { createRoot as createDomRoot } from 'react-dom/client'
import { afterEach, expect, test, vi } from 'vitest'
import { startTestAgent } from '../test-panel.ts'

afterEach(() => {
  cleanup()
  vi.restoreAllMocks()
  vi.unstubAllGlobals()
})

/** jsdom has no WebGL and no layout. */
const gl = () => ({ render() {}, setSize() {}, setPixelRatio() {} })
function giveLayout() {
  vi.spyOn(Element.prototype, 'getBoundingClientRect').mockReturnValue(new DOMRect(0, 0, 100, 100))
  vi.stubGlobal(
    'ResizeObserver',
    class {
      constructor(private onResize) {}
      observe = () => this.onResize()
      disconnect() {}
    },
  )
}

async function renderersBeside(App, openFirst = false) {
  const { openPanel } = startTestAgent()
  const early = openFirst && (await openPanel())
  render(h(App))
  const panel = early || (await openPanel())
  return async () => (await panel.settle(), panel.rows('renderStatus')[0].otherRenderers)
}

test("the status names react-three-fiber, whose components' renders are not listed", async () => {
  giveLayout()
  const Box = vi.fn(() => h('mesh'))
  const renderers = await renderersBeside(() => h(Canvas, { gl, frameloop: 'never' }, h(Box)), true)
  await expect.poll(renderers, { timeout: 10_000 }).toEqual(['react-three-fiber'])
  expect(Box).toHaveBeenCalled()
})

test("any renderer is found by the root that a component keeps, and React DOM's own is none", async () => {
  const canvas = document.createElement('canvas')
  createRoot(canvas)
  const keeping = (root) => () => (useRef(root), null)
  const domRoot = createDomRoot(document.createElement('div'))._internalRoot
  expect(await (await renderersBeside(keeping(domRoot)))()).toBe(undefined)
  expect(await (await renderersBeside(keeping(_roots.get(canvas).fiber)))()).toEqual([
    'another React renderer',
  ])
})

test('with React DevTools installed, a renderer is known by the name that it gave there', async () => {
  const renderers = new Map(
    ['react-dom', 'react-konva'].map((name, id) => [id, { rendererPackageName: name }]),
  )
  vi.stubGlobal('__REACT_DEVTOOLS_GLOBAL_HOOK__', { renderers })
  expect(await (await renderersBeside(() => null))()).toEqual(['react-konva'])
})
