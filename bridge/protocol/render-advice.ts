import type { Fault } from './render-facts.ts'
import type { FindingRow } from './renders.ts'

const quoted = (names: readonly string[]): string => {
  const shown = names
    .slice(0, 3)
    .map((name) => (name ? `\`${name.replace(/[`\n]/g, ' ')}\`` : 'the whole state'))
  if (names.length > 3) shown.push(`${names.length - 3} more`)
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}` : (shown[0] ?? 'the state')
}

const CURES: Record<Fault, (names: readonly string[], component: string) => string> = {
  'equal-prop': (names) =>
    names.length > 1
      ? `the props ${quoted(names)} are new but equal: keep them with useMemo, or move them out of the parent`
      : `the prop ${quoted(names)} is new but equal: keep it with useMemo, or move it out of the parent`,
  'equal-children': () => 'its `children` are new but equal elements: keep them with useMemo in the parent',
  'new-function': (names) =>
    names.length > 1
      ? `the props ${quoted(names)} are new functions each time: keep them with useCallback`
      : `the prop ${quoted(names)} is a new function each time: keep it with useCallback`,
  parent: (names, component) =>
    `it rendered only because its parent ${quoted(names)} did: wrap ${quoted([component])} in memo`,
  context: (names) =>
    `the value of the context ${quoted(names)} is rebuilt each time: keep it with useMemo in the provider`,
  'equal-write': ([store, action, ...paths]) =>
    `\`${store}.${action}\` replaced ${quoted(paths)} with an equal copy: write only what has changed`,
  'fresh-selection': ([store]) =>
    `its selector ${store ? `of \`${store}\` ` : ''}built a new but equal value: select the parts, or give it an equality function`,
  'wide-subscription': ([store, , ...paths]) =>
    `its subscription to \`${store}\` is wider than needed, as a change to ${quoted(paths)} left its output the same: select only what it shows`,
  'whole-store': ([store]) => `it subscribes to the whole store \`${store}\`: select only what it shows`,
  'equal-state': () => 'its state was set to an equal copy: keep the old value when nothing has changed',
  'idle-update': () => 'an update left all its values as they were: skip the write when nothing changes',
  remount: ([parent], component) =>
    `${quoted([component])} is defined inside \`${parent}\`, so each render mounts it afresh: move it to the top level`,
}

/** The faults whose `names` are components' labels, or contexts that go by them. */
export const NAMES_A_COMPONENT: ReadonlySet<string> = new Set<Fault>(['parent', 'context', 'remount'])

/** The advice on a render, in one line. Names stand between backticks. */
export function adviceFor(findings: readonly FindingRow[], component: string): string {
  const cures = findings.map(({ fault, names }) =>
    // A later release of the agent may know more faults.
    Object.hasOwn(CURES, fault) ? CURES[fault as Fault](names, component) : `it has the fault \`${fault}\``,
  )
  const memo = findings.some((finding) => finding.unmemoised)
    ? `, and wrap ${quoted([component])} in memo`
    : ''
  const line = `${cures.join('; ')}${memo}.`
  return findings.some((finding) => finding.likely)
    ? `This render is likely avoidable, because ${line}`
    : line.replace(/^./, (letter) => letter.toUpperCase())
}
