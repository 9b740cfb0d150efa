import { readFileSync } from 'node:fs'
import { root } from '../../../scripts/entries.js'

export const FIXTURE = 'test/browser/fixtures/places'

/** The number of the first line of a file that matches a pattern. */
export function lineOf(pattern: string, file = `${FIXTURE}/app.tsx`): number {
  const index = readFileSync(root + file, 'utf8')
    .split('\n')
    .findIndex((line) => new RegExp(pattern).test(line))
  if (index < 0) throw new Error(`${file} has no line like "${pattern}".`)
  return index + 1
}

const update = (mark: string, component: string, state?: string, button = mark, event = 'click') => ({
  button,
  event,
  component,
  state,
  line: lineOf(`// ${mark}`),
  definedAt: lineOf(`(function|const|class) ${component}\\b`),
})

/** Each kind of update in the fixture, with the button that sets it off. */
export const UPDATES = [
  update('useState', 'Search', 'query'),
  update('useReducer', 'Stepper', 'step'),
  update('class', 'Clock'),
  update('effect', 'Mirror', 'doubled'),
  update('timer', 'Reminder', 'reminders', 'timer', 'async'),
  update('zustand', 'Forest'),
  update('redux', 'Likes'),
  update('jotai', 'Volume'),
  update('first setter', 'Editor', 'revision', 'both'),
  update('second setter', 'Notebook', 'saves', 'both'),
]
export type Update = (typeof UPDATES)[number]
