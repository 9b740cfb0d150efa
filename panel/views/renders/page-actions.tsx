import { useCallback, useEffect, type ReactNode } from 'react'
import { INSPECT_SOURCE } from '../../../bridge/protocol/renders.ts'
import type { Input } from '../../../bridge/protocol/topics.ts'
import type { LoggedRender } from '../../../bridge/analysis/report/renders.ts'
import { useCan, useCommand, useModel, useRequest, useSource, useTable } from '../../model/hooks.ts'
import { useHost } from '../../model/host.ts'
import { reasonOf, showMessage } from '../../model/model.ts'
import { Button } from '../../widgets/index.ts'
import { byCommit } from './lines.ts'

/** The page draws a few hundred boxes at most, and only those in sight. */
const OUTLINED_RENDERS = 2000

type Outline = Input<'renders.outline'>

/** What outlines these renders. Of very many, the newest. */
export function outlineOf(renders: readonly LoggedRender[]): Outline | undefined {
  const newest = renders.slice(-OUTLINED_RENDERS)
  const [first] = newest
  if (!first) return undefined
  const isOneComponent = newest.every(({ component }) => component === first.component)
  return {
    // An agent of an older release reads only these two.
    commit: first.commit.id,
    render: first.position,
    renders: [...byCommit(newest)].map((some) => ({
      commit: some[0]!.commit.id,
      positions: some.map(({ position }) => position),
    })),
    label: isOneComponent ? first.row.name : '',
  }
}

/** Outlines something on the page, or with no argument nothing. The outline ends with the list that drew it. */
export function useOutline(): (target?: Outline) => void {
  const request = useRequest()
  const can = useCan('renders.outline')
  const outline = useCallback(
    (target: Outline = {}) => {
      // A page that has gone has nothing to outline.
      if (can) request('renders.outline', target).catch(() => {})
    },
    [request, can],
  )
  useEffect(() => () => outline(), [outline])
  return outline
}

export function SourceButton({ component }: { component: number }): ReactNode {
  const { evaluate } = useHost()
  const model = useModel()
  const request = useRequest()
  const can = useCan('renders.source')
  const frame = useSource((source) => source?.frame ?? 0)
  if (!evaluate || !can) return null
  const show = (): void =>
    void request('renders.source', { component }).then(
      () => evaluate(INSPECT_SOURCE, frame),
      (error: unknown) => showMessage(model, 'bad', reasonOf(error)),
    )
  return <Button icon="code" label="Go to source" onClick={show} />
}

export function PageControls(): ReactNode {
  const [status] = useTable('renderStatus')
  const run = useCommand()
  const disabled = !useCan('renders.pause')
  const { paused = false, picking = false, flashing = false } = status ?? {}
  return (
    <>
      <Button
        icon="pause"
        label="Pause recording renders"
        pressed={paused}
        disabled={disabled}
        onClick={() => run('renders.pause', { on: !paused })}
      />
      <Button
        icon="clear"
        label="Clear renders"
        disabled={disabled}
        onClick={() => run('renders.clear', {})}
      />
      <Button
        icon="pick"
        label="Pick a component on the page"
        pressed={picking}
        disabled={disabled}
        onClick={() => run('renders.pick', { on: !picking })}
      />
      <Button
        icon="flash"
        label="Flash what renders"
        pressed={flashing}
        disabled={disabled}
        onClick={() => run('renders.flash', { on: !flashing })}
      />
    </>
  )
}
