import type { ReactNode } from 'react'
import type { RenderLog } from '../../../bridge/analysis/report/renders.ts'
import { rowsOf } from '../../../bridge/protocol/tables.ts'
import { useTable, useViewState } from '../../model/hooks.ts'
import { PlacesNote } from '../../places/places-note.tsx'
import { useWaitingForMaps } from '../../places/reading-maps.ts'
import { Button, Empty, formatCount, Notice } from '../../widgets/index.ts'
import type { ViewAnalysis } from './analysis.ts'

/** A few new lines come with most steps, which is not worth a notice. */
const MOSTLY = 0.9

export const NoMatch = (): ReactNode => (
  <Empty title="No render matches">Change the filter to see the others.</Empty>
)

export function NoRenders({ afterBaseline }: { afterBaseline?: boolean }): ReactNode {
  const react = useTable('renderStatus')[0]?.react
  if (react === 'none') return <Empty title="No React was found on this page." />
  if (react === 'unreadable')
    return <Empty title="Storelens cannot read this page’s React: it reads React DOM 18 and 19." />
  return (
    <Empty title="No renders yet">
      {afterBaseline
        ? 'Change the code and repeat your steps, to see what is gone, better, worse or new.'
        : 'Use the app, and each interaction shows here with what it rendered and why. To see the page’s first renders, reload with the panel open.'}
    </Empty>
  )
}

/** Whether a component of the app has a minified name, and no source map to give the real one. */
function useMinifiedNames(log: RenderLog | undefined): boolean {
  return useTable('components').some(({ minified, source }) => {
    if (!minified || !log) return false
    const resolved = log.placeOf(source)
    // A place that has no row yet is still being looked up.
    return resolved ? !resolved.mapped && !resolved.library : source === undefined
  })
}

/** The analysis of a long log lags behind, so its names and lines can be missing although the maps have been read. */
function useUnappliedMaps(log: RenderLog | undefined): boolean {
  const [places, isReading] = [useTable('places'), useWaitingForMaps()]
  return !!log && !isReading && rowsOf(log.tables, 'places').length < places.length * MOSTLY
}

export function Notices({ analysis }: { analysis: ViewAnalysis | undefined }): ReactNode {
  const [status] = useTable('renderStatus')
  const [dismissed, setDismissed] = useViewState('renders.namesHintDismissed', false)
  const minified = useMinifiedNames(analysis?.log)
  return (
    <div className="renders-notices">
      {status?.picking && (
        <Notice tone="accent">Click a component on the page, or press Escape there.</Notice>
      )}
      {status?.paused && <Notice tone="accent">Paused. Renders are not being recorded.</Notice>}
      {(status?.guessing || status?.react === 'unreadable') && !!analysis?.lines.length && (
        <Notice tone="warn">
          Storelens reads only React DOM 18 and 19, so here it lists only the components that a store told to
          render.
        </Notice>
      )}
      {!!status?.otherRenderers?.length && (
        <Notice>
          This page also renders with {status.otherRenderers.join(' and ')}. Those renders are not listed.
        </Notice>
      )}
      {!!status?.unjudged && (
        <Notice>
          No verdict on {formatCount(status.unjudged, 'render')} from before the panel had connected. After a
          reload, only a page's very first renders can lack one.
        </Notice>
      )}
      {analysis?.hasClosedStore && (
        <Notice>
          <span>
            This production build keeps its Storelens stores closed. To see their names and values, call{' '}
            <code>startBridge()</code> from <code>storelens/bridge</code>.
          </span>
        </Notice>
      )}
      {minified && !dismissed && (
        <Notice>
          <span className="renders-grow">
            Names are minified. Without maps, <code>keepNames: true</code> in the bundler keeps them.
          </span>
          <Button icon="close" label="Hide this hint" onClick={() => setDismissed(true)} />
        </Notice>
      )}
    </div>
  )
}

/** It comes and goes by itself, so it stands below the view, where it moves nothing from under the pointer. */
export function MapsNotice({ analysis }: { analysis: ViewAnalysis | undefined }): ReactNode {
  if (!useUnappliedMaps(analysis?.log)) return <PlacesNote />
  return <Notice>Reading source maps. Names and lines may still change.</Notice>
}
