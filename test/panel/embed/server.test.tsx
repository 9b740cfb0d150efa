import { renderToString } from 'react-dom/server'
import { mountPanel, Panel } from 'storelens/panel'
import { expect, test } from 'vitest'

test('on a server the panel renders nothing, and mountPanel can be called and undone', () => {
  expect(renderToString(<Panel open redact={['password']} />)).toBe('')
  expect(mountPanel({ open: true })()).toBeUndefined()
})

test('a malformed option is refused with its cause', () => {
  expect(() => mountPanel({ redact: ['auth..token'] })).toThrow('malformed redact rule "auth..token"')
  expect(() => mountPanel({ target: '#root' as never })).toThrow(
    'target has to be an element, and it is the text "#root"',
  )
})
