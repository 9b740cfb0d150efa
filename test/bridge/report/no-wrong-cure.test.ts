// @vitest-environment jsdom
import { act, render } from '@testing-library/react'
import fc from 'fast-check'
import { record } from 'storelens/testing'
import { expect, test } from 'vitest'
import { createCurableApp, nodeArbitrary } from './curable-app.ts'

Object.assign(globalThis, { IS_REACT_ACT_ENVIRONMENT: true })
const RUNS = Number(process.env.RUNS ?? 120)
const SEED = Number(process.env.SEED ?? 3)

const stepArbitrary = fc.tuple(
  fc.constantFrom('top', 'top', 'count', 'count', 'mutate', 'visit', 'save', 'copy'),
  fc.nat(1000),
)

/** The page after each step, and the recording of them all. */
function run(specs, steps, cures?) {
  const app = createCurableApp(specs, cures)
  const recording = record()
  const { container, unmount } = render(app.top)
  const pages = steps.map((step) => (act(() => void app.step(step)), container.innerHTML))
  recording.stop()
  unmount()
  app.dispose()
  return { pages, recording, nodes: app.nodes }
}

/** Whether React calls a component for a setter that changes nothing depends on its earlier renders, so that is left out. */
const countRenders = ({ recording }) =>
  recording.renders.filter(({ advice }) => !advice?.startsWith('An update left all')).length

const savesMounts = (fault) => fault === 'changing-key' || fault === 'remount'

/** What a developer would change on reading a finding's fields. */
function curesFor({ fault, holder, components }, nodes) {
  const [first] = components
  if (fault === 'equal-write') return [fault]
  if (fault === 'state-too-high') return components.map((name) => `outside ${holder} ${name}`)
  if (fault === 'context' || fault === 'equal-state') return [`${fault} ${holder}`]
  if (/subscription|selection/.test(fault)) return [`selector ${holder}`]
  if (fault === 'derived-state') return [`${fault} ${first}`]
  // A key that changes further down shows only once the one above it is mended.
  if (savesMounts(fault))
    return components.flatMap((name) => [`changing-key ${name.replace('Frame', '')}`, `remount ${name}`])
  const leadsTo = (node) => node.name === first || node.children.some(leadsTo)
  if (fault !== 'parent') {
    const receiver = nodes.find(({ name }) => name === holder).children.find(leadsTo)
    expect(receiver, `${fault} in ${holder}, for ${components}`).toBeDefined()
    return [`value ${holder} ${receiver.name}`]
  }
  // A prop that was passed on has to be kept stable where it is made.
  let node = nodes.find(({ name }) => name === first)
  const parentOf = (child) => nodes.find(({ children }) => children.includes(child))
  while (node?.given === 'passed on' && parentOf(node)) node = parentOf(node)
  return [`parent ${first}`, ...(node && parentOf(node) ? [`value ${parentOf(node).name} ${node.name}`] : [])]
}

test(
  'each cure leaves the page the same at every step, and spares the renders that it promised',
  { timeout: RUNS * 3000 },
  async () => {
    const applied = new Set()
    await fc.assert(
      fc.asyncProperty(
        fc.array(nodeArbitrary, { minLength: 2, maxLength: 9, size: 'max' }),
        fc.array(stepArbitrary, { minLength: 2, maxLength: 7, size: 'max' }),
        fc.boolean(),
        async (given, steps, hidesNothing) => {
          const specs = hidesNothing ? given.map((spec) => ({ ...spec, hidden: 'nothing' })) : given
          const before = run(specs, steps)
          const { findings } = await before.recording.report()
          for (const finding of findings) {
            const { fault, certain, renders, advice } = finding
            // A pause of the machine can look like slow work, whose cure has a test of its own.
            if (finding.needs || fault === 'costly-render') continue
            const after = run(specs, steps, new Set(curesFor(finding, before.nodes)))
            applied.add(`${fault}${certain ? '' : ', likely'}`)
            if (savesMounts(fault)) {
              const mounts = ({ recording }) =>
                recording.renders.filter(({ causes }) => causes[0].kind === 'mount').length
              expect(mounts(before) - mounts(after), advice).toBeGreaterThanOrEqual(renders)
              continue
            }
            expect(after.pages, advice).toEqual(before.pages)
            // It may spare more: renders that another finding has, which are not counted twice.
            const spared = countRenders(before) - countRenders(after)
            expect(spared, advice).toBeGreaterThanOrEqual(renders)
          }
        },
      ),
      { seed: SEED, numRuns: RUNS, endOnFailure: true },
    )
    expect([...applied]).toEqual(
      expect.arrayContaining([
        'equal-prop',
        'context',
        'parent',
        'fresh-selection',
        'equal-state',
        'equal-write',
        'new-function, likely',
        'wide-subscription, likely',
        'derived-state, likely',
        'state-too-high, likely',
        'changing-key, likely',
        'remount, likely',
      ]),
    )
  },
)
