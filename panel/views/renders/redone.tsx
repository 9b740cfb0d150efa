import { Fragment, useMemo, type ReactNode } from 'react'
import { explainRedone, type Dependency } from '../../../bridge/analysis/report/dependencies.ts'
import type { LoggedRender, RenderLog } from '../../../bridge/analysis/report/renders.ts'
import { Badge, Diff } from '../../widgets/index.ts'
import { Line } from './parts.tsx'

/** The effects, memos and callbacks that a render ran again, each with the dependencies that were new. */
export function Redone({ render, log }: { render: LoggedRender; log: RenderLog }): ReactNode {
  // What a library's hook or component does inside is not the app's to change.
  const all = useMemo(
    () =>
      (render.component.library ? [] : (render.row.redone ?? []))
        .map((row) => explainRedone(render, row, log))
        .filter(({ hook }) => !hook?.from),
    [render, log],
  )
  return all.map(({ row, hook, at, dependencies }) => (
    <div key={row.hookIndex} className="renders-cause renders-redone">
      <p className="renders-note">
        {hook ? <code>{hook.name}()</code> : `A${row.kind === 'effect' ? 'n' : ''} ${row.kind}`}
        {at && (
          <>
            {' '}
            at <Line place={at} />
          </>
        )}{' '}
        {row.kind === 'callback'
          ? 'made a new function'
          : row.cleansUp
            ? 'cleaned up and ran again'
            : 'ran again'}
        {!dependencies.length && ', since it has no list of dependencies'}
        {!hook && render.component.body && (
          <span className="soft">. Its line comes with the next render.</span>
        )}
      </p>
      {dependencies.map((dependency, index) => (
        <NewDependency key={index} dependency={dependency} />
      ))}
    </div>
  ))
}

function NewDependency({
  dependency: { name, equal, before, after, chain },
}: {
  dependency: Dependency
}): ReactNode {
  const patches = useMemo(() => [{ op: 'set', path: name, before, after }], [name, before, after])
  const hasValues = before !== undefined && after !== undefined
  const links = chain.filter(({ at }) => at)
  return (
    <>
      {hasValues && <Diff patches={patches} />}
      <p className="soft renders-note">
        <Badge tone={equal ? 'warn' : undefined}>{equal ? 'new but equal' : 'really changed'}</Badge>{' '}
        {equal && links.length > 0
          ? links.map((link, index) => (
              <Fragment key={index}>
                {index > 0 && ' ← '}
                <code>{link.name}</code> in {link.component.name}, <Line place={link.at} />
              </Fragment>
            ))
          : !hasValues && <code>{name}</code>}
      </p>
    </>
  )
}
