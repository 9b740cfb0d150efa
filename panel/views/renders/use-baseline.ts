import { useMemo, useState } from 'react'
import { finish } from '../../../bridge/analysis/report/steps.ts'
import { useCan, useCommand, useModel, useSource, useViewState } from '../../model/hooks.ts'
import { reasonOf, showMessage } from '../../model/model.ts'
import { withPlaces } from '../../places/panel-places.ts'
import { recall, remember } from '../../preferences.ts'
import { rowsOf } from '../../../bridge/protocol/tables.ts'
import { analyseForView } from './analysis.ts'
import { parseBaseline, takeBaseline, type Baseline } from './baseline.ts'

export interface BaselineControls {
  baseline: Baseline | undefined
  /** Something is stored, which may also be a later release's baseline. */
  isStored: boolean
  /** `keep` is waiting for the source maps. */
  isWaiting: boolean
  /** The key of the source on show. */
  load: string
  /** Takes a baseline of the log, and clears the log. */
  keep: () => void
  drop: () => void
}

/** The baseline of the site on show. */
export function useBaseline(): BaselineControls {
  const [model, run, canClear] = [useModel(), useCommand(), useCan('renders.clear')]
  const load = useSource((source) => source?.key ?? '')
  const origin = useSource(
    (source) => /^[^/]*\/\/[^/?#]*/.exec(rowsOf(source?.tables, 'status')[0]?.url ?? '')?.[0],
  )
  const name = `baseline:${origin ?? ''}`
  // A recording stands by itself: the live site's baseline is neither shown beside it nor replaced from it.
  const isRecording = useSource((source) => source?.kind === 'recording')
  const stored = useMemo(() => (isRecording ? '' : recall<string>(name, '')), [name, isRecording])
  const [text, setText] = useViewState(`renders.${name}`, stored)
  const [isWaiting, setIsWaiting] = useState(false)

  function store(next: string): void {
    setText(next)
    if (isRecording) return
    remember(name, next)
    if (recall<string>(name, '') !== next)
      showMessage(model, 'warn', 'The browser did not store the baseline, so it may not survive a reload.')
  }

  async function keep(): Promise<void> {
    const source = model.getState().sources.find(({ key }) => key === load)!
    // The maps can take long. The second round adds what was done meanwhile, which the clear would lose.
    const { tables } = await withPlaces(model, await withPlaces(model, source))
    const analysis = finish(analyseForView(tables))
    if (!analysis.lines.length)
      return showMessage(model, 'warn', 'The log is empty, so no baseline was kept.')
    store(JSON.stringify(takeBaseline(analysis, Date.now(), load)))
    if (canClear) await run('renders.clear', {})
  }

  return {
    baseline: useMemo(() => parseBaseline(text), [text]),
    isStored: !!text,
    isWaiting,
    load,
    keep() {
      setIsWaiting(true)
      keep()
        .catch((error: unknown) => showMessage(model, 'bad', `No baseline was kept. ${reasonOf(error)}`))
        .finally(() => setIsWaiting(false))
    },
    drop: () => store(''),
  }
}
