import { createEmitter } from 'storelens/events'
import { useEvent } from 'storelens/react'
import { expectTypeOf } from 'vitest'

interface Events {
  saved: { file: string }
  focus: void
}
const editor = createEmitter<Events>('editor')

editor.on('saved', (payload) => expectTypeOf(payload).toEqualTypeOf<{ file: string }>())
editor.emit('focus')
editor.emit('focus', undefined, { to: 'left' })
useEvent(editor, 'saved', (payload) => expectTypeOf(payload).toEqualTypeOf<{ file: string }>())

// @ts-expect-error No such event.
editor.emit('closed')
// @ts-expect-error The payload is missing.
editor.emit('saved')
// @ts-expect-error The payload is wrong.
editor.emit('saved', { file: 1 })
// @ts-expect-error No such event.
editor.on('closed', () => {})
// @ts-expect-error No such event.
useEvent(editor, 'closed', () => {})
