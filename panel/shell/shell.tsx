import {
  useContext,
  useId,
  useSyncExternalStore,
  type DragEvent,
  type KeyboardEvent,
  type ReactNode,
} from 'react'
import { useModel, usePanel, useSource } from '../model/hooks.ts'
import { goBack } from '../model/navigation.ts'
import { openRecording } from '../model/recording-files.ts'
import { ExcerptDialog } from '../places/excerpt-dialog.tsx'
import { addMapFiles, isMapFile } from '../places/panel-places.ts'
import { ViewsContext } from '../views/view.ts'
import { Icon } from '../widgets/index.ts'
import { Banners, PastBanner, Toast } from './banners.tsx'
import { HeadControls } from './head-controls.tsx'
import { NoPage } from './no-page.tsx'
import { Tabs } from './tabs.tsx'
import { useKeptFocus } from './use-kept-focus.ts'
import { ViewBoundary } from './view-boundary.tsx'

const darkQuery = (): MediaQueryList | undefined => globalThis.matchMedia?.('(prefers-color-scheme: dark)')
function watchSystemTheme(onChange: () => void): () => void {
  const query = darkQuery()
  query?.addEventListener('change', onChange)
  return () => query?.removeEventListener('change', onChange)
}

export function Shell({ theme, controls }: { theme?: 'light' | 'dark'; controls?: ReactNode }): ReactNode {
  const [id, model, views] = [useId(), useModel(), useContext(ViewsContext)]
  const current = usePanel((state) => state.view)
  const source = useSource((shown) => shown?.key)
  const systemTheme = useSyncExternalStore(watchSystemTheme, () => (darkQuery()?.matches ? 'dark' : 'light'))
  const { Component } = views.find((view) => view.id === current)!

  function onKeyDown(event: KeyboardEvent<HTMLElement>): void {
    const { key, altKey, ctrlKey, metaKey, currentTarget: panel } = event
    const typing = (event.target as HTMLElement).matches('input:not([type=range], [type=checkbox]), textarea')
    // On a Mac, Alt with a digit types a bracket, and with an arrow it moves by a word.
    const digit = altKey && !ctrlKey && (!typing || /\d/.test(key)) && /^Digit([1-7])$/.exec(event.code)?.[1]
    if (digit) {
      const tab = panel.querySelectorAll<HTMLElement>('[role=tab]')[Number(digit) - 1]
      tab?.focus()
      tab?.click()
    } else if (altKey && key === 'ArrowLeft' && !typing) model.update(goBack)
    else if ((key === '/' && !typing) || (key === 'f' && (ctrlKey || metaKey))) {
      panel.querySelector<HTMLElement>('input[type=search]')?.focus()
    } else return
    event.preventDefault()
    event.stopPropagation()
  }

  function onDrag(event: DragEvent): void {
    if (!event.dataTransfer.types.includes('Files')) return
    event.preventDefault()
    event.stopPropagation()
    const files = [...event.dataTransfer.files]
    if (files.length && event.type === 'drop') void openFiles(files)
  }

  /** A recording may be dropped together with its maps. */
  async function openFiles(files: File[]): Promise<void> {
    const [recording, maps] = [
      files.find((file) => !isMapFile(file) && !/\.(css|[cm]?js)$/.test(file.name)),
      files.filter(isMapFile),
    ]
    if (recording || !maps.length) await openRecording(model, recording ?? files[0]!)
    if (maps.length) await addMapFiles(model, maps)
  }

  return (
    <section
      className="storelens"
      data-theme={theme ?? systemTheme}
      aria-label="Storelens"
      tabIndex={-1}
      onKeyDown={onKeyDown}
      onDragOver={onDrag}
      onDrop={onDrag}
    >
      <div className="head">
        <h1>
          <Icon name="lens" />
          Storelens
        </h1>
        <Tabs id={id} />
        <HeadControls>{controls}</HeadControls>
      </div>
      <Banners />
      <div
        id={id}
        className="fill"
        role="tabpanel"
        aria-labelledby={id + current}
        tabIndex={-1}
        ref={useKeptFocus()}
      >
        <ViewBoundary key={`${source} ${current}`}>{source ? <Component /> : <NoPage />}</ViewBoundary>
      </div>
      <PastBanner />
      <ExcerptDialog />
      <Toast />
    </section>
  )
}
