import fc from 'fast-check'
import * as React from 'react'
import { flushSync } from 'react-dom'
import { createRoot } from 'react-dom/client'
import { record } from 'storelens/testing'
import { describe, expect, test } from 'vitest'
import { CELLS, createRandomApp, nodeArbitrary } from './random-app.ts'

const RUNS = Number(process.env.RUNS ?? 20)
const SEED = Number(process.env.SEED ?? 7)
const UPDATES = ['state', 'state', 'state', 'same state', 'force', 'left', 'right', 'outside', 'root', 'load']

const batchArbitrary = fc.record({
  how: fc.constantFrom('sync', 'later', 'transition', 'mixed'),
  updates: fc.array(fc.tuple(fc.constantFrom(...UPDATES), fc.nat(1000)), { minLength: 1, maxLength: 4 }),
})

const canonical = (renders) =>
  renders
    .map(({ component, key, causes, avoidable }) => {
      const spelt = causes.map((cause) => JSON.stringify({ ...cause, paths: cause.paths?.toSorted() }))
      return `${key} ${component} ${avoidable ? 'avoidable' : 'needed'} ${spelt.sort()}`
    })
    .sort()

/** React ran these and dropped the result, so no witness saw them. */
const wasDropped = ({ advice }) => advice?.startsWith('An update left all its values')

/** Waits until React has nothing left to do but wait for a promise. */
async function settle(containers) {
  const busy = (container) => {
    const key = Object.keys(container).find((name) => name.startsWith('__reactContainer$'))
    return container[key].stateNode.callbackNode !== null
  }
  for (let quiet = 0, turns = 0; quiet < 2; quiet = containers.some(busy) ? 0 : quiet + 1) {
    if (turns++ > 1000) throw new Error('React did not come to rest.')
    await new Promise(setImmediate)
  }
}

async function check(specs, batches, { strict, concurrent, late, doubled }) {
  const app = createRandomApp(specs, { suspends: concurrent })
  let recording = late ? undefined : record()
  const containers = [0, 1].map(() => document.body.appendChild(document.createElement('div')))
  const roots = containers.map((container) => createRoot(container))
  const show = (index) =>
    roots[index].render(strict ? React.createElement(React.StrictMode, null, app.top(index)) : app.top(index))
  const kinds = new Set()

  function apply([update, choice]) {
    const node = app.nodes[choice % app.nodes.length]
    if (update === 'state') node.set?.((value) => value + 1)
    else if (update === 'same state') node.set?.((value) => value)
    // A witness cannot tell which of two overlapping renders took a forced update.
    else if (update === 'force') void (concurrent || node.force?.())
    else if (update === 'outside') app.writeOutside(choice % CELLS)
    else if (update === 'root') show(choice % 2)
    else if (update === 'load') app.finishLoading()
    else app.write(update, choice % CELLS)
  }

  /** A witness cannot tell that a render suspended or resumed, which costs it its verdict and its parent. */
  function apartFromSuspense(render) {
    if (!concurrent || !app.nearBoundary(render.key)) return render
    const causes = render.causes.map((cause) => (cause.kind === 'parent' ? { kind: 'self' } : cause))
    return { ...render, causes, avoidable: false }
  }

  function compare() {
    const reported = recording.renders.filter(({ key }) => key !== null)
    const [seen, expected] = [reported.filter((render) => !wasDropped(render)), app.committed]
    expect(canonical(seen.map(apartFromSuspense))).toEqual(canonical(expected.map(apartFromSuspense)))
    const avoidable = (renders) => canonical(renders.filter((render) => render.avoidable))
    expect(avoidable(expected)).toEqual(expect.arrayContaining(avoidable(seen)))
    // Suspense and transitions also run renders that never commit.
    if (!concurrent) {
      const counts = new Map()
      for (const { key } of reported) counts.set(key, (counts.get(key) ?? 0) + (doubled ? 2 : 1))
      expect(counts).toEqual(app.calls)
    }
    for (const { causes } of reported) for (const { kind } of causes) kinds.add(kind)
  }

  function forget() {
    recording.clear()
    app.calls.clear()
    app.committed.length = 0
  }

  try {
    flushSync(() => [0, 1].forEach(show))
    await settle(containers)
    if (late) recording = record()
    else compare()
    for (const { how, updates } of batches) {
      forget()
      if (how === 'sync' || !concurrent) flushSync(() => updates.forEach(apply))
      else if (how === 'later') updates.forEach(apply)
      else if (how === 'transition') React.startTransition(() => updates.forEach(apply))
      else {
        React.startTransition(() => apply(updates[0]))
        flushSync(() => updates.slice(1).forEach(apply))
      }
      await settle(containers)
      compare()
    }
    return kinds
  } finally {
    recording?.stop()
    roots.forEach((root) => root.unmount())
    containers.forEach((container) => container.remove())
    app.dispose()
  }
}

export function describeRandomTrees(build) {
  describe(`random trees on React ${React.version}, ${build}`, () => {
    test('the build is the one that is meant', () => {
      expect('_store' in React.createElement('p')).toBe(build === 'development')
    })

    const modes = [false, true].flatMap((strict) =>
      [false, true].flatMap((concurrent) => [false, true].map((late) => ({ strict, concurrent, late }))),
    )
    test.each(modes)(
      'renders and causes are right (StrictMode $strict, Suspense and transitions $concurrent, attached late $late)',
      async (mode) => {
        const doubled = mode.strict && build === 'development'
        const seen = new Set()
        await fc.assert(
          fc.asyncProperty(
            fc.array(nodeArbitrary, { minLength: 2, maxLength: 24, size: 'max' }),
            fc.array(batchArbitrary, { minLength: 1, maxLength: 16, size: 'max' }),
            async (specs, batches) => {
              for (const kind of await check(specs, batches, { ...mode, doubled })) seen.add(kind)
            },
          ),
          { seed: SEED + modes.indexOf(mode), numRuns: RUNS },
        )
        expect([...seen]).toEqual(
          expect.arrayContaining(['mount', 'store', 'props', 'state', 'context', 'external', 'parent']),
        )
      },
      RUNS * 3000,
    )
  })
}
