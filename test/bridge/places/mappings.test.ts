import { readFileSync } from 'node:fs'
import { decodedMappings, TraceMap } from '@jridgewell/trace-mapping'
import { expect, test, vi } from 'vitest'
import { decodeMappings } from '../../../bridge/analysis/places/mappings.ts'
import { root } from '../../../scripts/entries.js'

const { mappings } = JSON.parse(readFileSync(`${root}node_modules/@babel/parser/lib/index.js.map`, 'utf8'))

test.each([
  ['many lines', mappings],
  ['one line', mappings.replace(/;+/g, ',').replace(/^,|,$/g, '')],
])('a map of %s, decoded in pieces, is the same as decoded whole', async (_, encoded) => {
  const pause = vi.fn()
  const whole = decodedMappings(new TraceMap({ version: 3, sources: [], names: [], mappings: encoded }))
  const inPieces = await decodeMappings(encoded, pause)
  expect(JSON.stringify(inPieces) === JSON.stringify(whole)).toBe(true)
  expect(pause.mock.calls.length).toBeGreaterThan(3)
})
