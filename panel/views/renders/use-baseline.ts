import { useMemo } from 'react'
import { useModel, useSource, useStatus, useViewState } from '../../model/hooks.ts'
import { showMessage } from '../../model/model.ts'
import { recall, remember } from '../../preferences.ts'
import { parseBaseline, type Baseline } from './baseline.ts'

/** The baseline of the site on show, and the function that sets it. */
export function useBaseline(): [Baseline | undefined, (baseline: Baseline | undefined) => void] {
  const model = useModel()
  const name = `baseline:${/^[^/]*\/\/[^/?#]*/.exec(useStatus()?.url ?? '')?.[0] ?? ''}`
  // A recording stands by itself: the live site's baseline is neither shown beside it nor replaced from it.
  const isRecording = useSource((source) => source?.kind === 'recording')
  const stored = useMemo(() => (isRecording ? '' : recall<string>(name, '')), [name, isRecording])
  const [text, setText] = useViewState(`renders.${name}`, stored)
  function keep(baseline: Baseline | undefined): void {
    const next = baseline ? JSON.stringify(baseline) : ''
    setText(next)
    if (isRecording) return
    remember(name, next)
    if (recall<string>(name, '') !== next)
      showMessage(model, 'warn', 'The browser did not store the baseline, so it may not survive a reload.')
  }
  return [useMemo(() => parseBaseline(text), [text]), keep]
}
