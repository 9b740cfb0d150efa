import { createContext, useContext, type KeyboardEvent, type ReactNode } from 'react'
import { Icon, type IconName } from './icon.tsx'

/** False in the rows of a list that are not selected, so that Tab does not walk through all their links. */
export const InTabOrder = createContext(true)
const useTabIndex = (): number | undefined => (useContext(InTabOrder) ? undefined : -1)

export function Toolbar({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    <div className="toolbar" role="group" aria-label={label}>
      {children}
    </div>
  )
}

export const Divider = (): ReactNode => <span className="divider" />
export const Spacer = (): ReactNode => <span className="spacer" />

interface ButtonProps {
  /** The text, or with an icon the tooltip and the accessible name. */
  label: string
  icon?: IconName
  /** Shows the label beside the icon. */
  showLabel?: boolean
  title?: string
  /** Makes it a toggle. */
  pressed?: boolean
  primary?: boolean
  disabled?: boolean
  /** Without it, the button submits its form. */
  onClick?: () => void
}

export function Button(props: ButtonProps): ReactNode {
  const { label, icon, showLabel = !icon, onClick } = props
  return (
    <button
      type={onClick ? 'button' : 'submit'}
      className={`button${showLabel ? ' worded' : ''}${props.primary ? ' primary' : ''}`}
      title={props.title ?? (showLabel ? undefined : label)}
      aria-label={showLabel ? undefined : label}
      aria-pressed={props.pressed}
      disabled={props.disabled}
      tabIndex={useTabIndex()}
      onClick={(event) => {
        event.stopPropagation()
        onClick?.()
      }}
    >
      {icon && <Icon name={icon} />}
      {showLabel && label}
    </button>
  )
}

export function Link(props: {
  title?: string
  mono?: boolean
  onClick: () => void
  children: ReactNode
}): ReactNode {
  return (
    <button
      type="button"
      className={props.mono ? 'link mono' : 'link'}
      title={props.title}
      tabIndex={useTabIndex()}
      onClick={(event) => {
        event.stopPropagation()
        props.onClick()
      }}
    >
      {props.children}
    </button>
  )
}

interface Controlled<T> {
  label: string
  value: T
  onChange: (value: T) => void
}

export function Checkbox(props: Controlled<boolean> & { title?: string; disabled?: boolean }): ReactNode {
  return (
    <label className="checkbox" title={props.title}>
      <input
        type="checkbox"
        checked={props.value}
        disabled={props.disabled}
        onChange={(event) => props.onChange(event.target.checked)}
      />
      {props.label}
    </label>
  )
}

type Choice<T> = Controlled<T> & { options: readonly { value: T; label: string }[] }

export function Select<T extends string | number>({ label, value, options, onChange }: Choice<T>): ReactNode {
  return (
    <select
      className="select"
      aria-label={label}
      value={value}
      onChange={(event) => onChange(options[event.target.selectedIndex]!.value)}
    >
      {options.map((option) => (
        <option key={option.value} value={option.value}>
          {option.label}
        </option>
      ))}
    </select>
  )
}

/** A few modes of one view, side by side. */
export function Segments<T extends string>({ label, value, options, onChange }: Choice<T>): ReactNode {
  return (
    <span className="segments" role="group" aria-label={label}>
      {options.map((option) => (
        <button
          key={option.value}
          type="button"
          aria-pressed={option.value === value}
          onClick={() => onChange(option.value)}
        >
          {option.label}
        </button>
      ))}
    </span>
  )
}

/** The view's search box: `/` and Ctrl+F reach it, and Escape empties it. */
export function Filter({
  label,
  value,
  onChange,
  ...rest
}: Controlled<string> & { placeholder?: string; title?: string }): ReactNode {
  const emptyOnEscape = (event: KeyboardEvent): void => {
    if (event.key !== 'Escape' || !value) return
    event.stopPropagation()
    onChange('')
  }
  return (
    <span className="filter" title={rest.title}>
      <Icon name="filter" />
      <input
        type="search"
        aria-label={label}
        placeholder={rest.placeholder ?? 'Filter'}
        spellCheck={false}
        value={value}
        onChange={(event) => onChange(event.target.value)}
        onKeyDown={emptyOnEscape}
      />
    </span>
  )
}
