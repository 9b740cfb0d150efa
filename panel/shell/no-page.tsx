import type { ReactNode } from 'react'
import { usePanel } from '../model/hooks.ts'
import { Empty } from '../widgets/index.ts'

export function HowToBegin(): ReactNode {
  return (
    <Empty title="No stores on this page">
      In a development build, each <code>createStore</code> shows here by itself, and so does each store that
      is set up for Redux DevTools. A production build has to call <code>startBridge()</code>, and{' '}
      <code>inspect(name, store)</code> adds any other store. If the extension is new, reload the page.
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
  return outdated ? <Empty title="The versions do not match">{OUTDATED[outdated]}</Empty> : <HowToBegin />
}
