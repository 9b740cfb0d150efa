import { codeSpan } from '../../protocol/code-spans.ts'
import { adviceFor, caveatFor, listNames } from '../../protocol/render-advice.ts'
import { DERIVED_STATE, EQUAL_COPY, type Cure, type Cures } from './findings-cure.ts'

/** What is wrong, and what to do. Neither has its full stop, and the second starts in lower case. */
type Wording = [problem: string, cure: string]

const NARROWING: [library: RegExp, wide: string, fresh: string][] = [
  [
    /zustand/,
    'select only the fields that it shows, with useShallow if there are several',
    'wrap the selector in useShallow, or select each part by itself',
  ],
  [
    /redux/,
    'select only the fields that it shows, with shallowEqual if there are several',
    'pass shallowEqual to useSelector, or build the value with createSelector',
  ],
  [
    /query/,
    'give the query a select that returns only what it shows',
    'have select return plain data, which the query keeps while it is equal',
  ],
  [
    /jotai/,
    'read a derived atom, or a selectAtom, of only what it shows',
    'give selectAtom an equality function, or read each part from its own atom',
  ],
  [/storelens/, 'select only what it shows', 'select each part by itself, or pass an equals option'],
  [
    /(?:)/,
    'select only what it shows',
    'select each part by itself, or give the selector an equality function',
  ],
]

const narrowingFor = ({ finding }: Cure) => NARROWING.find(([name]) => name.test(finding?.library ?? ''))!

/** As in "`List` (`List.tsx:17`)". */
function where({ holder, at }: Cure): string {
  const name = holder === 'the root' ? 'The root' : codeSpan(holder)
  return at ? `${name} (${codeSpan(`${at.file.split(/[\\/]/).at(-1)}:${at.line}`)})` : name
}

function forValues(cure: Cure): Wording {
  const { fault, names, given = [], holds = [], how, first, compiled, holder } = cure
  const [it, user] = [names.length > 1 ? 'them' : 'it', codeSpan(first.component.name)]
  const home = holder === 'the root' ? 'the call to render' : codeSpan(holder)
  const kinds = new Set(first.row.findings.map((finding) => finding.fault))
  const mixed = names.length > 1 && kinds.has('new-function') && kinds.size > 1
  const hook = mixed ? 'useMemo and useCallback' : fault === 'new-function' ? 'useCallback' : 'useMemo'
  const value =
    fault === 'context'
      ? `a new but equal value for ${/^Context( in |$)/.test(names[0]!) ? 'a context' : `the context ${listNames(names)}`}`
      : `${fault === 'new-function' && !mixed ? 'a new' : 'a new but equal'} ${listNames(names)}${how === 'inside' ? ` inside ${listNames(given)}` : ''}`
  const effect =
    how === 'copied'
      ? `an effect copies into a state that ${user} reads`
      : cure.finding?.fault === 'context'
        ? `makes ${user} render`
        : `defeats the memo of ${user}`
  const problem = `${where(cure)} makes ${value} each time, which ${effect}`
  if (compiled) return [problem, `move ${it} out of ${home}, or into ${user}`]
  if (how === 'dependency')
    return [problem, `keep stable whatever ${it} ${it === 'it' ? 'is' : 'are'} made from`]
  if (holds.length)
    return [problem, `keep ${it} with ${hook}, and stop ${home} getting a new ${listNames(holds)} each time`]
  return [
    problem,
    `keep ${it} with ${hook}, or move ${it} out of ${home} if ${it === 'it' ? 'it uses' : 'they use'} nothing there`,
  ]
}

function forFollower(cure: Cure): Wording {
  const { names, first, compiled } = cure
  const child = codeSpan(first.component.name)
  const problem =
    cure.at === first.component.source
      ? `${where({ ...cure, holder: first.component.name })} renders whenever ${codeSpan(cure.holder)} does, with nothing new to show`
      : `${child} renders whenever ${where(cure)} does, with nothing new to show`
  if (compiled) return [problem, `move what changes into a smaller component, beside ${child}`]
  if (first.component.library || names.includes('children'))
    return [
      problem,
      `move ${first.row.key === null ? 'that element' : 'those elements'} into a component of your own, and wrap that in memo`,
    ]
  const stable = names.length ? `, and keep ${listNames(names)} stable with useMemo or useCallback` : ''
  return [problem, `wrap ${child} in memo${stable}`]
}

function wordingOf(cure: Cure): Wording {
  const { fault, names, first, finding } = cure
  const [store, action, ...paths] = finding?.names ?? []
  const ofStore = store ? ` of ${codeSpan(store)}` : ''
  const component = codeSpan(first.component.name)
  const state = names.length ? listNames(names) : 'its state'
  switch (fault) {
    case 'equal-prop':
    case 'equal-children':
    case 'new-function':
    case 'context':
      return forValues(cure)
    case 'parent':
      return forFollower(cure)
    case 'wide-subscription':
      return [
        `${where(cure)} renders for changes to ${listNames(paths)}${ofStore}, which it does not show`,
        narrowingFor(cure)[1],
      ]
    case 'whole-store':
      return [
        `${where(cure)} subscribes to all${ofStore}, and renders for changes that it does not show`,
        narrowingFor(cure)[1],
      ]
    case 'fresh-selection':
      return [
        `${where(cure)} has a selector${ofStore} that returns a new but equal value`,
        narrowingFor(cure)[2],
      ]
    case 'equal-write':
      return [
        `${where({ ...cure, holder: `${store}.${action}` })} replaces ${listNames(paths)} with an equal copy`,
        'write only what has changed',
      ]
    case 'equal-state':
      return [`${where(cure)} sets ${state} to an equal copy`, 'skip the update when nothing has changed']
    case 'idle-update':
      return [
        `${where(cure)} gets updates that leave all its values as they were`,
        'skip the write when nothing changes',
      ]
    case EQUAL_COPY:
      return [
        `${where(cure)} gets copies of unchanged objects from its ${cure.how}, so ${component} gets a new but equal ${listNames(names)}`,
        `keep the objects that have not changed${cure.how === 'store' ? ', in the write and in the selector' : ''}`,
      ]
    case DERIVED_STATE:
      return [
        `${where(cure)} sets ${state} in an effect, which adds a second render`,
        'work the value out during the render, and remove the state and the effect',
      ]
    case 'remount':
      return [
        `${where(cure)} defines ${component} anew in each render, so it mounts again and loses its state`,
        `move ${component} to the top level, and pass it what it needs as props`,
      ]
    case 'changing-key':
      return [
        `${where(cure)} gives the same content a new \`key\` each time, so ${component} mounts again and loses its state`,
        'use a key that stays the same, such as an id',
      ]
    default:
      return [where(cure), adviceFor([finding!], first.component.name).slice(0, -1)]
  }
}

/** Two sentences. `others` are cures without which this one spares nothing. */
export function adviceOn(cure: Cure, others: Cures, doubt: string | undefined): string {
  const [problem, change] = wordingOf(cure)
  if (cure.library)
    return `${problem}. That code is in ${codeSpan(cure.library)}, so the change is theirs to make.`
  const also = others.map((other) =>
    other.fault === 'parent'
      ? `; also ${wordingOf(other)[1]}`
      : `; the finding in ${where(other)} has to be mended too`,
  )
  return `${problem}. ${change.replace(/^./, (letter) => letter.toUpperCase())}${also.join('')}${caveatFor(doubt)}.`
}
