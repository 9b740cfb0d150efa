// What a bug report is about: the words of the person who saved it, and the actions that failed.
import type { StackFrame } from '../../bridge/protocol/stacks.ts'
import { findRow, rowsOf } from '../../bridge/protocol/tables.ts'
import type { Value } from '../../bridge/protocol/value.ts'
import type { Reading } from '../reading.ts'
import { spellPlace } from './findings.ts'
import { counted, type Line, type Printer } from './text.ts'

const LISTED = 5
const STACK_LINES = 8

export function printTesterNote(print: Printer, { testerNote }: Reading): void {
  if (!testerNote?.trim()) return
  print.heading("The tester's note")
  const [first, ...rest] = testerNote
    .trim()
    .split(/\r?\n/)
    .map((line): Line => [line])
  print.list([{ title: first!, details: rest }])
}

const spellThrown = (thrown: Value): string =>
  typeof thrown === 'object' && thrown ? (thrown.text ?? `an ${thrown.type}`) : String(thrown)

/** A library's frames in a row are one line. */
function spellStack(frames: readonly StackFrame[]): Line[] {
  return frames
    .filter(({ library }, at) => !library || library !== frames[at - 1]?.library)
    .slice(0, STACK_LINES)
    .map(({ name, place, library }) =>
      library ? [`in ${library}`, 'dim'] : [['at', name, spellPlace(place)]],
    )
}

export function printFailures(print: Printer, { tables }: Reading, most = LISTED): void {
  const failures = new Map<string, { action: string; thrown: string; stack: Line[]; calls: Set<number> }>()
  for (const { id, source, action: name, error, at, callId = -id } of rowsOf(tables, 'timeline')) {
    if (error === undefined) continue
    const { frames = [] } = findRow(rowsOf(tables, 'errorStacks'), id) ?? {}
    const place = findRow(rowsOf(tables, 'places'), at)?.place
    const stack = frames.length || !place ? spellStack(frames) : [[['at', spellPlace(place)]] satisfies Line]
    const failure = { action: `\`${source}.${name}\``, thrown: spellThrown(error), stack }
    const key = JSON.stringify(failure)
    if (!failures.has(key)) failures.set(key, { ...failure, calls: new Set() })
    failures.get(key)!.calls.add(callId)
  }
  if (!failures.size) return
  print.heading(`Failed actions${failures.size > most ? `: the first ${most} of ${failures.size}` : ''}`, [
    'bold',
    'red',
  ])
  const items = [...failures.values()].slice(0, most).map(({ action, thrown, stack, calls }) => ({
    title: [`${action}${calls.size > 1 ? `, ${counted(calls.size, 'time')}` : ''}: ${thrown}`] satisfies Line,
    details: stack,
  }))
  print.list(items, { indent: 4 })
}
