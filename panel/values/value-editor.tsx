import { useEffect, useLayoutEffect, useRef, useState, type KeyboardEvent, type ReactNode } from 'react'
import { toLiteral } from '../../bridge/protocol/literal.ts'
import type { Value } from '../../bridge/protocol/value.ts'
import { useModel, useRequest } from '../model/hooks.ts'
import { reasonOf, showMessage } from '../model/model.ts'
import { parseValue } from './parse-value.ts'
import { fetchSource } from './source-text.ts'

interface ValueEditorProps {
  label: string
  value: Value
  onSave: (value: Value) => Promise<unknown>
  onClose: (byKey: boolean) => void
}

/** A value as text to change. Enter saves; Escape, or leaving it, does not. */
export function ValueEditor({ label, value, onSave, onClose }: ValueEditorProps): ReactNode {
  const model = useModel()
  const request = useRequest()
  const input = useRef<HTMLInputElement>(null)
  // The app may go on changing the value; what is being typed must stay.
  const [original] = useState(value)
  const [text, setText] = useState<string>()
  const [invalid, setInvalid] = useState(false)
  const loaded = text !== undefined

  useEffect(() => {
    fetchSource(original, request, 'edit').then(setText, (error: unknown) => {
      showMessage(model, 'warn', reasonOf(error))
      setText('')
    })
  }, [original, request, model])
  // Before the next key can arrive, which would land outside the selection.
  useLayoutEffect(() => {
    const field = input.current
    field?.focus()
    const quoted = typeof original === 'string' ? 1 : 0
    field?.setSelectionRange(quoted, field.value.length - quoted)
  }, [loaded, original])

  async function save(): Promise<void> {
    try {
      await onSave(toLiteral(parseValue(text ?? '')))
      model.setState({ message: undefined })
      onClose(true)
    } catch (error) {
      setInvalid(true)
      showMessage(model, 'bad', reasonOf(error))
    }
  }
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.nativeEvent.isComposing) return
    if (event.key === 'Enter') void save()
    else if (event.key === 'Escape') onClose(true)
    else return
    event.preventDefault()
    event.stopPropagation()
  }

  return (
    <input
      ref={input}
      className="field mono value-editor"
      aria-label={label}
      aria-invalid={invalid}
      spellCheck={false}
      readOnly={!loaded}
      value={text ?? ''}
      onChange={(event) => {
        setText(event.target.value)
        setInvalid(false)
      }}
      onKeyDown={onKeyDown}
      onBlur={() => onClose(false)}
      onDoubleClick={(event) => event.stopPropagation()}
    />
  )
}
