// @vitest-environment jsdom
import { computed, createStore } from 'storelens'
import { mount } from 'storelens/dom'
import { expect, test, vi } from 'vitest'

test('a departure board without React draws what arrives, unless it is on hold', async () => {
  document.body.innerHTML = '<div id="departures"></div>'
  const fetchTrains = async () => [
    { to: 'Basel', platform: 1 },
    { to: 'Graz', platform: 2 },
    { to: 'Lyon', platform: 1 },
  ]
  const station = createStore('station', {
    state: { trains: [] as { to: string; platform: number }[], platform: 1, hold: false, clock: '12:00' },
    async init() {
      this.trains = await fetchTrains()
    },
  })
  const departures = computed(function departures() {
    return station.state.trains.filter((train) => train.platform === station.state.platform)
  })
  const draw = vi.fn(() => {
    const line = document.createElement('p')
    line.textContent =
      departures
        .getState()
        .map((train) => train.to)
        .join(', ') || 'No trains'
    return line
  })
  const stop = mount('departures', draw, { when: () => !station.state.hold })
  const shown = () => document.body.textContent

  expect(shown()).toBe('No trains')
  await station.ready
  expect(shown()).toBe('Basel, Lyon')

  station.set('clock', '12:01')
  expect(draw).toHaveBeenCalledTimes(2)

  station.set('hold', true)
  station.set('platform', 2)
  expect(shown()).toBe('Basel, Lyon')
  station.set('hold', false)
  expect(shown()).toBe('Graz')

  stop()
  station.set('platform', 1)
  expect(shown()).toBe('Graz')
})
