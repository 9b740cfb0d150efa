import { expect, test } from 'vitest'
import { parseStack } from '../../../bridge/analysis/places/stack.ts'

const APP = 'http://localhost:5173/src/app.tsx?t=17'
const LAYERED = 'webpack-internal:///(app-pages-browser)/./app/(shop)/page.tsx'

test.each([
  [`    at onClick (${APP}:12:5)`, 'onClick', APP],
  [`    at ${APP}:12:5`, '', APP],
  [`    at async Object.save [as run] (${APP}:12:5)`, 'Object.save [as run]', APP],
  [`    at async ${APP}:12:5`, '', APP],
  [`    at new Clock (${APP}:12:5)`, 'Clock', APP],
  [`    at eval (${LAYERED}:12:5)`, 'eval', LAYERED],
  [`    at ${LAYERED}:12:5`, '', LAYERED],
  ['    at add (C:\\My Apps (old)\\a.ts:12:5)', 'add', 'C:\\My Apps (old)\\a.ts'],
  [`App/onClick<@${APP}:12:5`, 'App/onClick<', APP],
  [`setTimeout handler*start@${APP}:12:5`, 'start', APP],
  ['@http://localhost/@fs/node_modules/@a/b.js:12:5', '', 'http://localhost/@fs/node_modules/@a/b.js'],
  [`./node_modules/@acme/kit/index.js/set<@${APP}:12:5`, './node_modules/@acme/kit/index.js/set<', APP],
  [`async*./node_modules/@a/b.js/@c/d@${LAYERED}:12:5`, './node_modules/@a/b.js/@c/d', LAYERED],
  ['set@webpack://shop/./node_modules/@a/b.js:12:5', 'set', 'webpack://shop/./node_modules/@a/b.js'],
  [`module code@${APP}:12:5`, 'module code', APP],
  ['http://localhost/@fs/a.js:12:5', '', 'http://localhost/@fs/a.js'],
])('reads the frame %s', (text, name, file) => {
  expect(parseStack(text)).toEqual([{ name, file, line: 12, column: 5 }])
})

test.each([
  'Error: react-stack-top-frame',
  '    at Array.forEach (<anonymous>)',
  '    at async Promise.all (index 0)',
  `    at eval (eval at run (${APP}:3:1), <anonymous>:12:5)`,
  '    at <anonymous>:12:5',
  `run@${APP} line 3 > eval:12:5`,
  'forEach@[native code]',
  `    at ${APP}:0:5`,
  `    at ${APP}:12:${'9'.repeat(30)}`,
])('passes over %s', (text) => {
  expect(parseStack(text)).toEqual([])
})
