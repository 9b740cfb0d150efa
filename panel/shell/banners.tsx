import { useEffect, type ReactNode } from 'react'
import { useCan, useCommand, useModel, usePanel, useSource, useStatus, useTable } from '../model/hooks.ts'
import { chooseSource } from '../model/navigation.ts'
import { Button, EntryLink, formatCount, Icon, Notice } from '../widgets/index.ts'
import { storeName } from '../widgets/links.tsx'
import { OUTDATED } from './no-page.tsx'
import { RecordingBanner } from './recording-banner.tsx'
import { UnmatchedRulesBanner } from './unmatched-rules.tsx'

const MESSAGE_MS = 2500

function Past({ entry }: { entry: number }): ReactNode {
  const [run, can] = [useCommand(), useCan('travel')]
  const later = useTable('timeline').filter(({ id, kind }) => id > entry && kind === 'change')
  // A context is no state of its own: it follows whatever its provider renders.
  const stores = useTable('stores').filter(({ library }) => library !== 'context')
  const past = stores.filter(({ inPast }) => inPast)
  const present = stores.filter(({ id, inPast }) => !inPast && later.some(({ store }) => store === id))
  const undone = later.filter(({ store }) => past.some(({ id }) => id === store))
  const namesOf = (some: typeof stores): string => some.map(({ id }) => storeName(stores, id)).join(', ')
  const subject = present.length ? `${namesOf(past)} ${past.length > 1 ? 'are' : 'is'}` : 'The app is'
  return (
    <div className="notice banner past" data-tone="warn">
      <Icon name="history" />
      <p>
        <span className="strong">{subject} in the past</span>,{' '}
        {entry ? (
          <>
            just after <EntryLink entry={entry} />
          </>
        ) : (
          'at the start of the log'
        )}{' '}
        ({formatCount(undone.length, 'change')} ago).
        {present.length > 0 && ` In the present: ${namesOf(present)}.`}
      </p>
      <Button
        label="Back to the present"
        disabled={!can}
        onClick={() => void run('travel', { entry: null })}
      />
    </div>
  )
}

/** It stands below the view, so that its coming and going moves no control from under the pointer. */
export function PastBanner(): ReactNode {
  const live = useSource((source) => source?.kind === 'live')
  const entry = useStatus()?.travel
  return <div role="status">{live && entry != null && <Past entry={entry} />}</div>
}

/** Says so whenever the views are not showing a live page. */
export function Banners(): ReactNode {
  const model = useModel()
  const [kind, notice] = [useSource((s) => s?.kind), useSource((s) => s?.notice)]
  const outdated = usePanel((state) => state.outdated)
  return (
    <div role="status">
      {kind === 'recording' && <RecordingBanner />}
      {kind === 'earlier' && (
        <div className="notice banner" data-tone="accent">
          <span className="clip">
            <span className="strong">An earlier page load</span>, as it was when it ended.
          </span>
          <Button
            label="Show the live page"
            onClick={() => model.update((state) => chooseSource(state, undefined))}
          />
        </div>
      )}
      <UnmatchedRulesBanner />
      {notice && <Notice>{notice}</Notice>}
      {kind && outdated && <Notice tone="warn">A frame cannot be shown. {OUTDATED[outdated]}</Notice>}
    </div>
  )
}

/** The outcome of the last command. Good news goes by itself, and the rest stays until it is closed or the view changes. */
export function Toast(): ReactNode {
  const model = useModel()
  const message = usePanel((state) => state.message)
  const view = usePanel((state) => state.view)
  useEffect(() => () => model.setState({ message: undefined }), [view, model])
  useEffect(() => {
    if (message?.tone !== 'plain') return
    const timer = setTimeout(() => model.setState({ message: undefined }), MESSAGE_MS)
    return () => clearTimeout(timer)
  }, [message, model])
  return (
    <div role="alert">
      {message && (
        <div className="toast" data-tone={message.tone}>
          {message.text}
          <Button icon="close" label="Dismiss" onClick={() => model.setState({ message: undefined })} />
        </div>
      )}
    </div>
  )
}
