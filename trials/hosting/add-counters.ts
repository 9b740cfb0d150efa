import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'

/** What the edited React DOM calls, if a page defines it. */
export interface CounterHooks<Fiber> {
  /** React starts to render a root, and throws away any unfinished work. */
  start(root: object): void
  /** It is about to call a function component or a class's `render`. */
  call(fiber: Fiber): void
  /** It is about to work on something that may read a context. */
  read(fiber: Fiber): void
  commit(root: object, tree: Fiber): void
}

const HOOKS = 'globalThis.trialCounter?.'

/** A pattern, and what takes its place. None adds a line, so stacks keep their line numbers. */
type Edit = [RegExp, string]

const READABLE: Edit[] = [
  [/function prepareFreshStack\(root, lanes\) \{/, `$& ${HOOKS}start(root);`],
  [/function renderWithHooks\([^)]*\) \{/, `$& ${HOOKS}call(workInProgress);`],
  [
    /(?<=nextChildren = )instance\.render\(\)|(?<=: )context\.render\(\)|(?<=Component = )callRenderInDEV\(\w+\)/,
    `(${HOOKS}call(workInProgress), $&)`,
  ],
  [/function prepareToReadContext\(workInProgress[^)]*\) \{/, `$& ${HOOKS}read(workInProgress);`],
  [/root\.current = finishedWork;/g, `${HOOKS}commit(root, finishedWork); $&`],
]

/** React 18 publishes its production build minified. */
const MINIFIED: Edit[] = [
  [/function Kk\(a,b\)\{/, `$&${HOOKS}start(a);`],
  [/function Nh\(a,b,c,d,e,f\)\{/, `$&${HOOKS}call(b);`],
  [/(?<=null:)d\.render\(\)/, `(${HOOKS}call(b),$&)`],
  [/function ch\(a,b\)\{/, `$&${HOOKS}read(a);`],
  [/a\.current=c;(?=hk)|(?<=else )a\.current=c;/g, `${HOOKS}commit(a,c),$&`],
]

const FILES: [string, Edit[]][] = [
  ['react-dom-client.development.js', READABLE],
  ['react-dom-client.production.js', READABLE],
]
const FILES_OF_18: [string, Edit[]][] = [
  ['react-dom.development.js', READABLE],
  ['react-dom.production.min.js', MINIFIED],
]

/** Edits an installed React DOM so that it tells of each call of a component, which Storelens never hears of. */
export function addCounters(reactDom: string): void {
  const pathOf = (name: string): string => join(reactDom, 'cjs', name)
  for (const [name, edits] of existsSync(pathOf(FILES[0]![0])) ? FILES : FILES_OF_18) {
    let code = readFileSync(pathOf(name), 'utf8')
    if (code.includes(HOOKS)) continue
    for (const [pattern, replacement] of edits) {
      if (code.search(pattern) < 0)
        throw new Error(`storelens: ${pathOf(name)} has no ${pattern} to put a counter at.`)
      code = code.replace(pattern, replacement)
    }
    writeFileSync(pathOf(name), code)
  }
}
