// @vitest-environment jsdom
import { act, fireEvent, render, screen } from '@testing-library/react'
import { createStore } from 'storelens'
import { persist } from 'storelens/persist'
import { useSetup, useStore } from 'storelens/react'
import { stage } from 'storelens/stage'
import { record } from 'storelens/testing'
import { undoable } from 'storelens/undo'
import { expect, test } from 'vitest'

test('a thermostat keeps named presets, and takes a new target only once it is confirmed', async () => {
  const heating = createStore('heating', { state: { target: 20, fan: { speed: 1 } } })
  const saved = persist(heating, { key: 'heating', storage: sessionStorage })
  const presets = undoable(heating)
  const presetNames = () => presets.getState().checkpoints
  const devtools = record()

  const boiler: number[] = []
  heating.watch('target', (target) => boiler.push(target), {
    immediate: true,
    equals: (a, b) => Math.abs(a - b) < 1,
  })
  const presetCounts: number[] = []
  presets.subscribe(({ checkpoints }, before) => {
    if (checkpoints.length !== before.checkpoints.length) presetCounts.push(checkpoints.length)
  })

  function Dial({ name }: { name: string }) {
    const pending = useSetup(() => stage(heating))
    return (
      <>
        <button
          aria-label={`${name} warmer`}
          onClick={() => pending.update((draft) => void (draft.target += 2))}
        />
        <button aria-label={`${name} confirm`} onClick={() => pending.apply()} />
        <output>{useStore(pending, 'target')}</output>
      </>
    )
  }
  render(['hall', 'study'].map((name) => <Dial key={name} name={name} />))
  const dials = () => screen.getAllByRole('status').map((output) => output.textContent)

  act(() => presets.save('night'))
  fireEvent.click(screen.getByLabelText('hall warmer'))
  expect([dials(), heating.state.target]).toEqual([['22', '20'], 20])
  fireEvent.click(screen.getByLabelText('hall confirm'))
  expect(dials()).toEqual(['22', '22'])

  act(() => heating.set('target', 22.5))
  act(() => heating.set('fan.speed', 3))
  act(() => presets.save('day'))
  expect(presetNames()).toEqual(['night', 'day'])
  expect(() => (heating.getState().fan.speed = 0)).toThrow(TypeError)
  await saved.flush()
  expect(sessionStorage.getItem('heating')).toContain('22.5')

  act(() => heating.reset())
  act(() => void presets.restore('day'))
  expect(heating.getState()).toEqual({ target: 22.5, fan: { speed: 3 } })
  act(() => presets.forget('night'))
  expect([presetNames(), presetCounts]).toEqual([['day'], [1, 2, 1]])
  expect(boiler).toEqual([20, 22, 20, 22.5])
  expect(devtools.changes.find((change) => change.store === 'heating')).toMatchObject({
    action: 'apply',
    paths: ['target'],
  })
  devtools.stop()
})
