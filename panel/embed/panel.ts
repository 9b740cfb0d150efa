import { useEffect } from 'react'
import { mountPanel, type PanelOptions } from './mount-panel.ts'

/**
 * `mountPanel` for as long as this component is mounted. It renders nothing in its place, also on a server.
 *
 * @example
 * {isStaging && <Panel redact={['auth.token']} readOnly />}
 */
export function Panel({ open, target, nonce, redact, readOnly, limit }: PanelOptions): null {
  // An inline list is a new array in each render, which must not restart the bridge.
  const rules = JSON.stringify(redact ?? [])
  useEffect(
    () => mountPanel({ open, target, nonce, redact: JSON.parse(rules) as string[], readOnly, limit }),
    [open, target, nonce, rules, readOnly, limit],
  )
  return null
}
