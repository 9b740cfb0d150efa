import { memo, useEffect, type NamedExoticComponent } from 'react'
import { mountPanel, type PanelOptions } from './mount-panel.ts'

const settingsOf = ({ open, nonce, redact, readOnly, limit, earlyRenders }: PanelOptions): string =>
  JSON.stringify([open, nonce, redact, readOnly, limit, earlyRenders])

/** An inline `redact` is a new array each time, which must neither restart the bridge nor show up as a render. */
const sameOptions = (a: PanelOptions, b: PanelOptions): boolean =>
  a.target === b.target && settingsOf(a) === settingsOf(b)

/**
 * `mountPanel` for as long as this component is mounted. It renders nothing in its place, also on a server.
 *
 * @example
 * {isStaging && <Panel redact={['auth.token']} readOnly />}
 */
export const Panel: NamedExoticComponent<PanelOptions> = /* @__PURE__ */ memo(function Panel(
  options: PanelOptions,
): null {
  useEffect(() => mountPanel(options), [options])
  return null
}, sameOptions)
