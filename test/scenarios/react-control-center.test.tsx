// @vitest-environment jsdom
import { act, fireEvent, render, screen } from '@testing-library/react'
import { Component, type MouseEvent } from 'react'
import { createStore, family } from 'storelens'
import { createEmitter } from 'storelens/events'
import { connect } from 'storelens/react'
import { expect, test } from 'vitest'

test('the class components of a mixing desk share keys, keep their own and hear events', () => {
  const app = createStore('app', { state: { unit: 'dB' } })
  const desk = createStore('desk', { state: { master: 0 } })
  const channel = family((name: string) =>
    createStore(`channel ${name}`, {
      state: { gain: 0 },
      actions: {
        louder() {
          this.gain++
        },
        softer() {
          this.gain--
        },
      },
    }),
  )
  const cues = createEmitter<{ silence: void }>('cues')

  class FaderView extends Component<{ name: string; level: number; unit: string }> {
    stop = () => {}
    componentDidMount() {
      const { name } = this.props
      this.stop = cues.on('silence', () => channel(name).set('gain', -60), { id: name })
    }
    componentWillUnmount() {
      this.stop()
    }
    dispatch = (event: MouseEvent<HTMLElement>) =>
      channel(this.props.name).dispatch(event.currentTarget.dataset.action as 'louder' | 'softer')
    render() {
      const { name, level, unit } = this.props
      return (
        <p>
          <output>{`${name} ${level} ${unit}`}</output>
          <button aria-label={`${name} up`} data-action="louder" onClick={this.dispatch} />
          <button aria-label={`${name} down`} data-action="softer" onClick={this.dispatch} />
        </p>
      )
    }
  }
  const Fader = connect((own: { name: string }) => ({
    level: channel(own.name).state.gain + desk.state.master,
    unit: app.state.unit,
  }))(FaderView)
  const faders = (...names: string[]) => names.map((name) => <Fader key={name} name={name} />)
  const levels = () => screen.getAllByRole('status').map((output) => output.textContent)

  const { rerender } = render(faders('bass', 'drums'))
  fireEvent.click(screen.getByLabelText('bass up'))
  fireEvent.click(screen.getByLabelText('drums down'))
  act(() => desk.set('master', 10))
  act(() => app.set('unit', 'dBu'))
  expect(levels()).toEqual(['bass 11 dBu', 'drums 9 dBu'])

  rerender(faders('drums'))
  act(() => cues.emit('silence', undefined, { to: 'bass' }))
  rerender(faders('bass', 'drums'))
  expect(levels()).toEqual(['bass 11 dBu', 'drums 9 dBu'])

  act(() => cues.emit('silence', undefined, { to: 'drums' }))
  expect(levels()).toEqual(['bass 11 dBu', 'drums -50 dBu'])
  act(() => cues.emit('silence'))
  expect(levels()).toEqual(['bass -50 dBu', 'drums -50 dBu'])
})
