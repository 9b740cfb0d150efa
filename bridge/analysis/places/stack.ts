import type { Place } from './types.ts'

/** One line of a stack. `file` is its script's address. */
export interface Frame extends Place {
  name: string
}

const V8 = /^\s*at (?:async )?(?:new )?(.*)$/
/** Firefox and Safari. A name may hold a scoped package's path, so the sign that counts is the one before an address. */
const BEFORE_ADDRESS = /^(?![\w-]+:\/\/)(.*?)@((?:[\w-]+:\/|blob:).*)$/
const AT_SIGN = /^([^@:]*)@(.*)$/
/** Firefox puts the cause of an async call before a star. */
const ASYNC_CAUSE = /^[^@*]*\*/
const POSITION = /^(.+):(\d+):(\d+)$/
/**
 * Code from `eval` or `Function` with no `sourceURL`, whose lines are not those of the script that it names. Firefox
 * calls our own page script anonymous code.
 */
const EVALUATED = /^eval at |^<anonymous( code)?>$| line \d+ > /

function splitFrame(text: string): [name: string, position: string] {
  const v8 = V8.exec(text)?.[1]
  if (v8 === undefined) {
    const [, name = '', position = text] = BEFORE_ADDRESS.exec(text) ?? AT_SIGN.exec(text) ?? []
    return [name.replace(ASYNC_CAUSE, ''), position]
  }
  // An address may have brackets of its own, but no space before them.
  const bracket = v8.endsWith(')') ? v8.indexOf(' (') : -1
  return bracket < 0 ? ['', v8] : [v8.slice(0, bracket), v8.slice(bracket + 2, -1)]
}

/** The frames that lie in a script, innermost first, from the stack of any engine. */
export function parseStack(stack: string): Frame[] {
  return stack.split('\n').flatMap((text) => {
    const [name, position] = splitFrame(text.trimEnd())
    const [, file, line, column] = POSITION.exec(position) ?? []
    if (!file || EVALUATED.test(file)) return []
    const place = { file, line: Number(line), column: Number(column) }
    return isSound(place.line) && isSound(place.column) ? { name, ...place } : []
  })
}

const isSound = (count: number): boolean => count > 0 && Number.isSafeInteger(count)
