import { isRecord, number } from '../../protocol/shape.ts'
import type { Row } from '../../protocol/topics.ts'
import { isBranch, type Value } from '../../protocol/value.ts'
import { applyUpdates } from '../../protocol/tables.ts'
import { diffValues } from './diff-values.ts'
import type { Opened } from './format.ts'
import { JsanValues } from './jsan-values.ts'

const STORE = { id: 0, name: 'redux' }

interface Step {
  action: Value
  /** The state after the action. An export that lists only actions has none. */
  state?: Value
  time?: unknown
  error?: unknown
  stack?: unknown
}

const damaged = (what: string): Error => new Error(`it is an export of Redux DevTools, but ${what}.`)

/** Some parts of an export are JSON inside a string. */
function unquote(data: unknown, name: string): unknown {
  try {
    return typeof data === 'string' ? JSON.parse(data) : data
  } catch {
    throw damaged(`its ${name} is damaged`)
  }
}

function liftedSteps(values: JsanValues, lifted: Record<string, unknown>): Step[] {
  const { actionsById, computedStates, stagedActionIds, skippedActionIds } = lifted
  if (!isRecord(actionsById) || !Array.isArray(computedStates) || !Array.isArray(stagedActionIds)) {
    throw damaged('its actions or states are missing')
  }
  const skipped = new Set(Array.isArray(skippedActionIds) ? skippedActionIds : [])
  return stagedActionIds.flatMap((id: unknown, index) => {
    const wrapper =
      (number(id) || typeof id === 'string') && Object.hasOwn(actionsById, id) && actionsById[id]
    const computed: unknown = computedStates[index]
    if (!isRecord(wrapper) || !isRecord(computed)) throw damaged(`action ${index} or its state is missing`)
    if (skipped.has(id)) return []
    const [action, state] = [values.add(wrapper.action, [lifted]), values.add(computed.state, [lifted])]
    return { action, state, time: wrapper.timestamp, error: computed.error, stack: wrapper.stack }
  })
}

function toEntry(values: JsanValues, step: Step, id: number, previous: Value | undefined): Row<'timeline'> {
  const { action, state, time, error, stack } = step
  const type = isBranch(action) ? values.entriesOf(action).find(([key]) => key === 'type')?.[1] : action
  const patches = state === undefined || previous === undefined ? [] : diffValues(values, previous, state)
  return {
    id,
    time: number(time) ? time : 0,
    kind: state === undefined ? 'action' : 'change',
    store: state === undefined ? undefined : STORE.id,
    source: STORE.name,
    action: typeof type === 'string' ? type : '(no type)',
    args: isBranch(action) && action.size > 1 ? [action] : [],
    paths: patches.map(({ path }) => path),
    patches,
    patchCount: patches.length,
    ...(typeof error === 'string' && { status: 'failed', error }),
    ...(typeof stack === 'string' && { stack }),
  }
}

function toRecording(values: JsanValues, steps: Step[], state: Value | undefined): Opened {
  const rows = steps.map((step, index) => toEntry(values, step, index + 1, steps[index - 1]?.state))
  const stores =
    state === undefined
      ? []
      : [{ ...STORE, library: 'redux', actions: [], state, inPast: false, computed: [] }]
  return {
    tables: applyUpdates({}, [
      { table: 'stores', rows: stores, removed: [], omitted: 0 },
      { table: 'timeline', rows, removed: [], omitted: 0 },
    ]),
    pages: values.pages,
    replies: steps.flatMap((step, index) =>
      step.state === undefined
        ? []
        : {
            command: 'stateAt',
            input: { entry: index + 1 },
            output: [{ store: STORE.id, state: step.state }],
          },
    ),
    damaged: 0,
    notice: steps.some((step) => step.state === undefined)
      ? 'This export lists only actions and the state before them, so it has no diffs: they would need the app’s reducers.'
      : undefined,
  }
}

const isLifted = (data: unknown): data is Record<string, unknown> =>
  isRecord(data) && ('actionsById' in data || 'computedStates' in data)

/** Reads either export of Redux DevTools: a whole history, or actions with the state before them. */
export function fromReduxExport(data: unknown): Opened | undefined {
  const values = new JsanValues()
  const wrapped =
    isRecord(data) &&
    (Array.isArray(data.payload) || (typeof data.payload === 'string' && /^\s*[[{]/.test(data.payload)))
  const history = wrapped ? unquote(data.payload, 'payload') : data
  if (isLifted(history)) {
    const steps = liftedSteps(values, history)
    return toRecording(values, steps, steps.at(-1)?.state)
  }
  if (
    !wrapped ||
    !Array.isArray(history) ||
    !history.every((action) => isRecord(action) && ('type' in action || '$jsan' in action))
  )
    return undefined
  const preloaded = unquote(data.preloadedState, 'preloadedState')
  const steps = history.map((action: unknown) => ({ action: values.add(action, [history]) }))
  return toRecording(values, steps, preloaded === undefined ? undefined : values.add(preloaded))
}
