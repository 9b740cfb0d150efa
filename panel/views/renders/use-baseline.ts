import { useMemo } from 'react'
import { useModel, useStatus, useViewState } from '../../model/hooks.ts'
import { showMessage } from '../../model/model.ts'
import { recall, remember } from '../../preferences.ts'
import { parseBaseline, type Baseline } from './baseline.ts'

/** The baseline of the site on show, and the function that sets it. */
export function useBaseline(): [Baseline | undefined, (baseline: Baseline | undefined) => void] {
  const model = useModel()
  const name = `baseline:${/^[^/]*\/\/[^/?#]*/.exec(useStatus()?.url ?? '')?.[0] ?? ''}`
  const stored = useMemo(() => recall<string>(name, ''), [name])
  const [text, setText] = useViewState(`renders.${name}`, stored)
  function keep(baseline: Baseline | undefined): void {
    const next = baseline ? JSON.stringify(baseline) : ''
    setText(next)
    remember(name, next)
    if (recall<string>(name, '') !== next)
      showMessage(model, 'warn', 'The browser did not store the baseline, so it may not survive a reload.')
  }
  return [useMemo(() => parseBaseline(text), [text]), keep]
}
