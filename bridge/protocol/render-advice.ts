import { codeSpan } from './code-spans.ts'
import type { Fault } from './render-facts.ts'
import type { FindingRow } from './renders.ts'

/** Up to three names, as in "`a`, `b` and 2 more". */
export function listNames(names: readonly string[]): string {
  const shown = names.slice(0, 3).map((name) => (name ? codeSpan(name) : 'the whole state'))
  if (names.length > 3) shown.push(`${names.length - 3} more`)
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}` : (shown[0] ?? 'the state')
}

type Wording = (names: readonly string[], component: string) => [problem: string, cure: string]

const WORDINGS: Record<Fault, Wording> = {
  'equal-prop': (names) =>
    names.length > 1
      ? [
          `the props ${listNames(names)} are new but equal`,
          'keep them with useMemo, or move them out of the parent',
        ]
      : [
          `the prop ${listNames(names)} is new but equal`,
          'keep it with useMemo, or move it out of the parent',
        ],
  'equal-children': () => [
    'its `children` are new but equal elements',
    'keep them with useMemo in the parent',
  ],
  'new-function': (names) =>
    names.length > 1
      ? [`the props ${listNames(names)} are new functions each time`, 'keep them with useCallback']
      : [`the prop ${listNames(names)} is a new function each time`, 'keep it with useCallback'],
  parent: (names, component) => [
    `it rendered only because its parent ${listNames(names)} did`,
    `wrap ${codeSpan(component)} in memo`,
  ],
  context: (names) => [
    `the value of the context ${listNames(names)} is rebuilt each time`,
    'keep it with useMemo in the provider',
  ],
  'equal-write': ([store, action, ...paths]) => [
    `${codeSpan(`${store}.${action}`)} replaced ${listNames(paths)} with an equal copy`,
    'write only what has changed',
  ],
  'fresh-selection': ([store]) => [
    `its selector ${store ? `of ${codeSpan(store)} ` : ''}built a new but equal value`,
    'select the parts, or give it an equality function',
  ],
  'wide-subscription': ([store = '', , ...paths]) => [
    `its subscription to ${codeSpan(store)} is wider than needed, as a change to ${listNames(paths)} left its output the same`,
    'select only what it shows',
  ],
  'whole-store': ([store = '']) => [
    `it subscribes to the whole store ${codeSpan(store)}`,
    'select only what it shows',
  ],
  'equal-state': () => ['its state was set to an equal copy', 'keep the old value when nothing has changed'],
  'idle-update': () => ['an update left all its values as they were', 'skip the write when nothing changes'],
  remount: ([parent = ''], component) => [
    `${codeSpan(component)} is defined inside ${codeSpan(parent)}, so each render mounts it afresh`,
    'move it to the top level',
  ],
  'changing-key': () => ['it mounted afresh only because a key changed', 'use a key that stays the same'],
}

/** React Compiler has memoised all that it can, so these take the place of cures that ask for more of that. */
const COMPILED_CURES: Partial<Record<Fault, string>> = {
  'equal-prop': 'build the value outside the render, or where it is used',
  'equal-children': 'build them where they are shown',
  'new-function': 'pass a function that is made once',
  parent: 'move what changes closer to where it is shown',
  context: 'build it only from what it holds',
}

/** The faults whose `names` are components' labels, or contexts that go by them. */
export const NAMES_A_COMPONENT: ReadonlySet<string> = new Set<Fault>(['parent', 'context', 'remount'])

/** The faults that can be mended outside the component that has them, if it is memoised. */
const MENDED_ELSEWHERE: ReadonlySet<string> = new Set<Fault>([
  'equal-prop',
  'equal-children',
  'new-function',
  'context',
  'equal-write',
  'changing-key',
])

/** A later release of the agent may know more faults. */
const wordingOf = ({ fault, names }: FindingRow, component: string): [problem: string, cure?: string] =>
  Object.hasOwn(WORDINGS, fault)
    ? WORDINGS[fault as Fault](names, component)
    : [`it has the fault ${codeSpan(fault)}`]

function clauseFor(finding: FindingRow, component: string): string {
  const [problem, cure] = wordingOf(finding, component)
  return cure
    ? `${problem}: ${(finding.compiled && COMPILED_CURES[finding.fault as Fault]) || cure}`
    : problem
}

/** The condition on which a cure that is in doubt is safe. */
export const caveatFor = (doubt: string | undefined): string =>
  doubt === undefined
    ? ''
    : doubt
      ? `, unless it reads something that changes inside ${codeSpan(doubt)}`
      : ', unless its effect has to run after each render'

function curesFor(findings: readonly FindingRow[], component: string): string {
  const cures = findings.map((finding) => clauseFor(finding, component))
  const memo = findings.some(({ unmemoised, compiled }) => unmemoised && !compiled)
    ? `, and wrap ${codeSpan(component)} in memo`
    : ''
  return `${cures.join('; ')}${memo}${caveatFor(findings[0]?.doubt)}.`
}

/** For a package's component, which the app cannot change. */
function curesAround(findings: readonly FindingRow[], component: string, library: string): string {
  const problems = findings.map((finding) => wordingOf(finding, component)[0]).join('; ')
  const follows = findings.some(({ fault, unmemoised }) => unmemoised || fault === 'parent')
  const cure = follows ? 'spare the render above it' : 'the change is theirs to make'
  return `${problems}. Its code is in ${codeSpan(library)}, so ${cure}.`
}

/** The advice on a render, in one line. Names are code spans. `library` is the package that the component is from. */
export function adviceFor(
  findings: readonly FindingRow[],
  component: string,
  library?: string | null,
): string {
  const needsItsCode = findings.some(({ fault, unmemoised }) => unmemoised || !MENDED_ELSEWHERE.has(fault))
  const line =
    library && needsItsCode ? curesAround(findings, component, library) : curesFor(findings, component)
  return findings.some((finding) => finding.likely)
    ? `This render is likely avoidable, because ${line}`
    : line.replace(/^./, (letter) => letter.toUpperCase())
}
