import { listenOnWindow } from '../../protocol/window-events.ts'
import type { Context } from './context.ts'

/**
 * No rule can name a component's own state, where a password is kept while it is typed. So an app that has any
 * `redact` rule also gets each value of its password fields hidden.
 */
export function hideTypedPasswords({ redaction, onRules, onStop }: Context): void {
  function hear(event: Event): void {
    const field = event.composedPath()[0]
    if (field instanceof HTMLInputElement && `${field.type} ${field.autocomplete}`.includes('password')) {
      redaction.hide(field.value)
    }
  }
  // On the window and in the capture phase, it runs before the app's own handlers.
  let stop: (() => void) | undefined
  onRules(() => {
    if (typeof window !== 'undefined') stop ??= listenOnWindow('input', hear, true)
  })
  onStop(() => stop?.())
}
