import { parsePath } from '../../../library/probe/data.ts'
import { probe } from '../../../library/probe/probe.ts'
import { sharedAgent } from './shared-agent.ts'
import { launchAgent } from './launch.ts'
import type { BridgeOptions } from './types.ts'
import { checkLimit } from '../../protocol/limits.ts'

/** A rule that cannot be read would hide nothing, so it stops the bridge from starting. */
function checkOptions({ redact = [], limit }: BridgeOptions): void {
  if (!Array.isArray(redact)) throw new Error("storelens: redact has to be a list, such as ['auth.token'].")
  for (const rule of redact) {
    try {
      parsePath(rule.replace(/\(\)$/, ''))
    } catch {
      throw new Error(
        `storelens: malformed redact rule "${String(rule)}". Write it as 'auth.token', 'auth.login()' or 'password'.`,
      )
    }
  }
  if (limit !== undefined) checkLimit(limit)
}

/**
 * Lets the extension and the embedded panel see this page's stores, in a production build too. Returns the
 * function that stops it. On a server it does nothing.
 *
 * @example
 * if (isStaging) startBridge({ redact: ['auth.token', 'auth.login()', 'password'], readOnly: true })
 */
export function startBridge(options: BridgeOptions = {}): () => void {
  checkOptions(options)
  if (typeof window === 'undefined' || !window.postMessage) return () => {}
  const { redact, readOnly, limit, earlyRenders } = options
  return sharedAgent().open(probe, { redact, readOnly, limit, earlyRenders }, launchAgent)
}
