import { useRef, useState, type ChangeEvent } from 'react'
import type { AnyStore, CheckedPath, PathInput, Store, StoreWith } from '../core/internal.ts'
import { useField } from './use-field.ts'

type Control = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement

/** The props that `useInput` gives: `checked` for a boolean, and `value` for anything else. */
export interface InputProps {
  value?: string | readonly string[]
  checked?: boolean
  onChange(event: ChangeEvent<Control>): void
  onBlur(): void
}

/**
 * Props to spread on an input, a checkbox, a select or a textarea. A number stays a number: text that is not one
 * yet, such as `-`, stays in the field until it loses focus, and is not written.
 *
 * @example
 * <input {...useInput(cart, 'note')} />
 */
export function useInput<Known, const P extends PathInput>(
  store: StoreWith<Known>,
  path: CheckedPath<Known, P>,
): InputProps
export function useInput<State extends object, Computed, Actions, const P extends PathInput>(
  store: Store<State, Computed, Actions>,
  path: CheckedPath<State, P>,
): InputProps
export function useInput(store: AnyStore, path: PathInput): InputProps {
  const [value, set] = useField(store as Store, path)
  /** What was typed for a number, and the stored value and the field that it stands for. */
  const [typed, setTyped] = useState<{ text: string; value: unknown; set: unknown }>()
  /** An empty list no longer shows what it held. */
  const listsNumbers = useRef(false)
  if (Array.isArray(value) && value.length) listsNumbers.current = typeof value[0] === 'number'

  const onChange = ({ target }: ChangeEvent<Control>): void => {
    if (target.type === 'checkbox') return set((target as HTMLInputElement).checked)
    if (target.type === 'select-multiple') {
      const chosen = [...(target as HTMLSelectElement).selectedOptions].map((option) => option.value)
      return set(listsNumbers.current ? chosen.map(Number) : chosen)
    }
    const text = target.value
    const isNumeric =
      typeof value === 'number' || (typeof value !== 'string' && /^(number|range)$/.test(target.type))
    if (!isNumeric) return set(text)
    const next = text.trim() && Number.isFinite(Number(text)) ? Number(text) : value
    setTyped({ text, value: next, set })
    set(next)
  }

  const handlers = { onChange, onBlur: () => void (typed && setTyped(undefined)) }
  if (typeof value === 'boolean') return { checked: value, ...handlers }
  if (Array.isArray(value)) return { value: value.map(String), ...handlers }
  const text = typed?.set === set && Object.is(typed.value, value) ? typed.text : String(value ?? '')
  // A missing value may be a checkbox's.
  return { value: text, ...((value ?? null) === null && { checked: false }), ...handlers }
}
