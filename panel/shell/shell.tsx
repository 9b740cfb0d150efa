import { useContext, useId, type ReactNode } from 'react'
import { usePanel, useSource } from '../model/hooks.ts'
import { ViewsContext } from '../views/view.ts'
import { NoPage } from './no-page.tsx'
import { Tabs } from './tabs.tsx'
import { ViewBoundary } from './view-boundary.tsx'

export function Shell({ theme }: { theme?: 'light' | 'dark'; controls?: ReactNode }): ReactNode {
  const id = useId()
  const current = usePanel((state) => state.view)
  const source = useSource((shown) => shown?.key)
  const { Component } = useContext(ViewsContext).find((view) => view.id === current)!
  return (
    <section className="storelens" data-theme={theme} aria-label="Storelens">
      <div className="head">
        <h1>Storelens</h1>
        <Tabs id={id} />
      </div>
      <div id={id} className="fill" role="tabpanel" aria-labelledby={id + current}>
        <ViewBoundary key={`${source} ${current}`}>{source ? <Component /> : <NoPage />}</ViewBoundary>
      </div>
    </section>
  )
}
