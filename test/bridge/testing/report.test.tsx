// @vitest-environment jsdom
import { act, fireEvent, render, screen } from '@testing-library/react'
import { readFileSync } from 'node:fs'
import { memo, useEffect, useState } from 'react'
import { createStore } from 'storelens'
import { useStore } from 'storelens/react'
import { expect, onTestFinished, test, vi } from 'vitest'
import { create } from 'zustand'
import { inTest } from '../agent/in-test.ts'
import { recordForTest } from '../renders/recorded.ts'

const file = 'test/bridge/testing/report.test.tsx'
/** The line of this file that ends with the mark. */
const at = (mark) => ({
  file,
  line:
    readFileSync(file, 'utf8')
      .split('\n')
      .findIndex((line) => line.endsWith(`// ${mark}`)) + 1,
})

const Row = memo(function Row({ style, text }) {
  return <li style={style}>{text}</li>
})
function List() {
  const [saves, setSaves] = useState(0)
  const save = () => setSaves(saves + 1) // save
  const row = (_, key) => <Row key={key} text={key} style={{ top: 0 }} /> // row
  return (
    <>
      <button onClick={save}>Save</button>
      <ul data-saves={saves}>{Array.from({ length: 200 }, row)}</ul>
    </>
  )
}

test('a report has the click, the line that asked, and one finding for all the rows', async () => {
  const recording = recordForTest()
  render(<List />)
  fireEvent.click(screen.getByText('Save'))
  const { interactions, findings, omitted } = await recording.report()
  expect(interactions).toMatchObject([
    { event: 'load', target: null, ms: null, renders: { length: 201 } },
    { event: 'click', target: 'button "Save"', ms: null, renders: { length: 201 } },
  ])
  expect(interactions[1].renders[0]).toMatchObject({
    component: 'List',
    source: { file },
    library: null,
    causes: [{ kind: 'state', hook: 0, state: 'saves', at: at('save') }],
  })
  expect(findings).toMatchObject([{ components: ['Row'], renders: 200, certain: true, at: at('row') }])
  expect(omitted).toBe(0)
  expect(recording.renders[201]).toStrictEqual({
    component: 'List',
    key: null,
    causes: [{ kind: 'state', hook: 0 }],
    avoidable: false,
  })
})

test('a Storelens action has the line that called it, and an effect’s update follows in the same interaction', async () => {
  const cart = inTest(() =>
    createStore('cart', {
      state: { n: 0 },
      actions: {
        add() {
          this.n++
        },
      },
    }),
  )
  function Cart() {
    const n = useStore(cart, 'n')
    const [double, setDouble] = useState(0)
    useEffect(() => {
      setDouble(n * 2) // derive
    }, [n])
    const add = () => cart.actions.add() // add
    return <button onClick={add}>{double}</button>
  }
  render(<Cart />)
  const recording = recordForTest()
  fireEvent.click(screen.getByRole('button'))
  expect((await recording.report()).interactions).toMatchObject([
    {
      event: 'click',
      renders: [
        { causes: [{ kind: 'store', store: 'cart', action: 'add', paths: ['n'], at: at('add') }] },
        { causes: [{ kind: 'state', state: 'double', effectOf: 'Cart', at: at('derive') }] },
      ],
    },
  ])
})

test('it can be cleared, asked for twice at once, under fake timers and after the recording has stopped', async () => {
  vi.useFakeTimers()
  onTestFinished(() => void vi.useRealTimers())
  const recording = recordForTest()
  render(<List />)
  recording.clear()
  expect(await recording.report()).toEqual({
    version: 2,
    interactions: [],
    findings: [],
    omitted: 0,
    totals: { renders: 0, changed: 0, ms: null },
  })
  for (let clicks = 0; clicks < 3; clicks++) fireEvent.click(screen.getByText('Save'))
  recording.stop()
  await act(async () => fireEvent.click(screen.getByText('Save')))
  const [first, second] = await Promise.all([recording.report(), recording.report()])
  expect(first.findings).toMatchObject([{ renders: 600 }])
  expect(second).toEqual(first)
  expect(vi.getTimerCount()).toBe(0)
})

test('a report names a store with no middleware, which the two lists leave unnamed', async () => {
  const useCart = create(() => ({ items: 0, coupon: '' }))
  const Items = () => useCart().items
  render(<Items />)
  const recording = recordForTest()
  act(() => useCart.setState({ coupon: 'x' })) // coupon
  expect([recording.changes, recording.renders]).toEqual([
    [],
    [{ component: 'Items', key: null, avoidable: false, causes: [{ kind: 'external' }] }],
  ])
  const { interactions } = await recording.report()
  expect(interactions.at(-1).renders[0].causes).toMatchObject([
    { kind: 'store', store: '{items, coupon}', action: 'setState', paths: ['coupon'], at: at('coupon') },
  ])
})
