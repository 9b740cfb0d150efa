import type { ReactNode } from 'react'
import { usePanel } from '../model/hooks.ts'
import { Empty, ViewLink } from '../widgets/index.ts'

const TITLE = 'No stores on this page'

/** What Stores shows for a page that is connected. */
export function HowToBegin(): ReactNode {
  return (
    <Empty title={TITLE}>
      A store or a context shows here once a component reads it. In a production build, a Storelens store
      needs <code>startBridge()</code>.{' '}
      <ViewLink view="renders" focus={{}}>
        Renders
      </ViewLink>{' '}
      works without either.
    </Empty>
  )
}

export const OUTDATED = {
  panel: 'This page uses a newer Storelens than the panel. Update the extension.',
  agent: 'This page uses an older Storelens than the panel can read. Update the app’s storelens package.',
}

/** What shows in place of a view while no page is connected. */
export function NoPage(): ReactNode {
  const outdated = usePanel((state) => state.outdated)
  return outdated ? (
    <Empty title="The versions do not match">{OUTDATED[outdated]}</Empty>
  ) : (
    <Empty title={TITLE}>
      The page has not answered yet. If the extension is new or has been updated, reload the page.
    </Empty>
  )
}
