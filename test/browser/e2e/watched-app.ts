import { readFileSync } from 'node:fs'
import { expect } from 'vitest'
import { root } from '../../../scripts/entries.js'

export const WATCHED = 'test/browser/fixtures/watched'

/** Matches the place of the line of the app that has this text. */
export function placeOf(text: string) {
  const lines = readFileSync(`${root}${WATCHED}/main.tsx`, 'utf8').split('\n')
  const line = lines.findIndex((other) => other.includes(text)) + 1
  return { file: expect.stringMatching(/(^|\/)main\.tsx$/), line, column: expect.any(Number) }
}

/** The findings without their times, which no two runs share, and so in an order that does not rest on those. */
export const untimed = ({ findings }) =>
  findings.map((finding) => ({ ...finding, ms: null })).sort((a, b) => a.advice.localeCompare(b.advice))

export const stepsOf = ({ interactions }) =>
  interactions.map(({ event, target, renders }) => [event, target, renders.length])
