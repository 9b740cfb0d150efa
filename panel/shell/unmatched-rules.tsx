import type { ReactNode } from 'react'
import { useSource, useStatus, useViewState } from '../model/hooks.ts'
import { Button } from '../widgets/index.ts'

function useUnmatchedRules(): string[] {
  const isLive = useSource((source) => source?.kind === 'live')
  const rules = useStatus()?.unmatchedRules
  return (isLive && rules) || []
}

/** A misspelt rule hides nothing, and would otherwise do so in silence. */
export function UnmatchedRules(): ReactNode {
  const rules = useUnmatchedRules()
  if (!rules.length) return null
  return (
    <p className="warn">
      {rules.length > 1 ? 'These redact rules have' : 'This redact rule has'} matched nothing so far:{' '}
      <code>{rules.join(', ')}</code>
    </p>
  )
}

/** It can be closed, since a right rule also matches nothing until its secret appears. */
export function UnmatchedRulesBanner(): ReactNode {
  const rules = useUnmatchedRules()
  const [seen, setSeen] = useViewState<string[]>('redact.seen', [])
  if (rules.every((rule) => seen.includes(rule))) return null
  return (
    <div className="notice banner" data-tone="warn">
      <UnmatchedRules />
      <Button icon="close" label="Hide this warning" onClick={() => setSeen(rules)} />
    </div>
  )
}
