import { listenOnWindow } from '../../../protocol/window-events.ts'
import type { Topic } from '../types.ts'

const FIELDS = 'input[type=password i], input[autocomplete*=password i]'

/** No `redact` rule can name a component's own state, where a password is kept while it is typed. */
export const hidePasswords: Topic = (agent) => {
  if (typeof document === 'undefined') return
  /** A "show" button makes a text field of one. */
  const fields = new WeakSet<EventTarget>()

  function hideAll(): void {
    for (const field of document.querySelectorAll<HTMLInputElement>(FIELDS)) {
      fields.add(field)
      agent.hidePassword(field.value, true)
    }
  }

  function hear(event: Event): void {
    const [field] = event.composedPath()
    if (field instanceof HTMLInputElement && (fields.has(field) || field.matches(FIELDS))) {
      fields.add(field)
      agent.hidePassword(field.value, event.type === 'change')
    }
  }

  // On the window and in the capture phase, these run before the app's own handlers.
  for (const type of ['focusin', 'input', 'change']) agent.onStop(listenOnWindow(type, hear, true))
  for (const type of ['click', 'submit']) agent.onStop(listenOnWindow(type, hideAll, true))
  // What was typed before the agent came.
  hideAll()
  agent.whileConnected(hideAll)
}
