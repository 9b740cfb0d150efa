import { startBridge, type BridgeOptions } from '../../bridge/index.ts'
import { adoptCss } from '../adopt-css.ts'
import { recall, remember } from '../preferences.ts'
import type { DockHandle } from './dock.tsx'
import launcherCss from './launcher.css?inline'

/** Options of `mountPanel` and props of `Panel`. */
export interface PanelOptions extends BridgeOptions {
  /** Whether the panel starts open. By default it is as the person left it, and at first closed. */
  open?: boolean
  /** The element that the panel's own element is added to. The default is `document.body`. */
  target?: Element | ShadowRoot | null
  /** The page's CSP nonce for styles. Only a browser without constructed style sheets needs it. */
  nonce?: string
}

/** These stay inside, so that typing and clicking in the panel set off none of the app's shortcuts and menus. */
const PRIVATE_EVENTS =
  'keydown keyup keypress input change click dblclick mousedown pointerdown focusin paste wheel touchmove'.split(
    ' ',
  )

function showLauncher({ open, target, nonce }: PanelOptions): () => void {
  const host = document.createElement('storelens-panel')
  host.setAttribute('data-storelens-panel', '')
  const shadow = host.attachShadow({ mode: 'open' })
  const launcher = shadow.appendChild(document.createElement('button'))
  Object.assign(launcher, {
    type: 'button',
    className: 'launcher',
    textContent: 'Storelens',
    title: 'Open Storelens (Alt+Shift+S)',
  })
  adoptCss(shadow, launcherCss, nonce)
  for (const type of PRIVATE_EVENTS)
    shadow.addEventListener(type, (event) => event.stopPropagation(), { passive: true })

  let dock: DockHandle | undefined
  let closeDock: (() => void) | undefined
  let wanted = false

  async function setOpen(next: boolean, byPerson: boolean): Promise<void> {
    wanted = next
    if (byPerson) remember('open', next)
    if (!next) {
      const hadFocus = !!shadow.activeElement
      closeDock?.()
      closeDock = undefined
      launcher.hidden = false
      if (hadFocus) launcher.focus()
      return
    }
    try {
      const { createDock } = await import('./dock.tsx')
      if (!wanted || closeDock) return
      dock ??= createDock(shadow, () => void setOpen(false, true), nonce)
      closeDock = dock.open(byPerson)
      launcher.hidden = true
    } catch (error) {
      wanted = false
      launcher.textContent = 'Storelens did not load'
      console.error('storelens: the panel’s code could not be loaded.', error)
    }
  }

  function toggleByKey(event: KeyboardEvent): void {
    if (event.code !== 'KeyS' || !event.altKey || !event.shiftKey || event.ctrlKey || event.metaKey) return
    event.preventDefault()
    void setOpen(!wanted, true)
  }

  launcher.addEventListener('click', () => void setOpen(true, true))
  addEventListener('keydown', toggleByKey, true)
  ;(target ?? document.body ?? document.documentElement).append(host)
  if (open ?? recall<boolean>('open', false)) void setOpen(true, false)

  return () => {
    removeEventListener('keydown', toggleByKey, true)
    void setOpen(false, false)
    host.remove()
    dock?.dispose()
  }
}

/**
 * Starts the bridge and docks the panel in the page, behind a launcher button unless `open`. The panel's code
 * loads when it is first opened. Returns the function that removes it. On a server it does nothing.
 *
 * @example
 * if (isStaging) mountPanel({ redact: ['auth.token', 'password'], readOnly: true })
 */
export function mountPanel(options: PanelOptions = {}): () => void {
  const { redact, readOnly, limit, earlyRenders = true, target } = options
  if (target != null && typeof target.append !== 'function') {
    throw new Error(
      `storelens: target has to be an element, and it is ${typeof target === 'string' ? `the text "${target}"` : `of type ${typeof target}`}.`,
    )
  }
  const stopBridge = startBridge({ redact, readOnly, limit, earlyRenders })
  if (typeof document === 'undefined') return stopBridge
  const removeLauncher = showLauncher(options)
  return () => {
    removeLauncher()
    stopBridge()
  }
}
