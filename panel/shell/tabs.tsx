import { useContext, useEffect, useLayoutEffect, useRef, type KeyboardEvent, type ReactNode } from 'react'
import { rowsOf } from '../../bridge/protocol/tables.ts'
import { useModel, usePanel } from '../model/hooks.ts'
import { currentSource, type PanelState, type ViewId } from '../model/model.ts'
import { hasReact } from '../model/source.ts'
import { recall } from '../preferences.ts'
import { ViewsContext } from '../views/view.ts'

/** Where to begin, once the page has said what it holds. Almost any app has some library's store that can be found. */
function firstViewOf(state: PanelState): 'stores' | 'renders' | undefined {
  const source = currentSource(state)
  if (rowsOf(source?.tables, 'stores').some(({ found }) => !found)) return 'stores'
  return source && hasReact(source) ? 'renders' : undefined
}

/** The row of tabs. `id` is that of the tab panel, and with a view's id after it, that of the view's tab. */
export function Tabs({ id }: { id: string }): ReactNode {
  const model = useModel()
  const views = useContext(ViewsContext)
  const current = usePanel((state) => state.view)
  const list = useRef<HTMLDivElement>(null!)
  const position = views.findIndex((view) => view.id === current)

  const firstView = usePanel(firstViewOf)
  const chosen = useRef(recall<string>('view', '') !== '')

  function show(view: ViewId): void {
    chosen.current = true
    model.setState({ view })
  }

  useLayoutEffect(() => {
    if (!firstView || chosen.current) return
    chosen.current = true
    if (model.getState().view === 'stores') model.setState({ view: firstView })
  }, [firstView, model])

  useEffect(() => {
    const tab = list.current.children[position] as HTMLElement
    list.current.scrollLeft = tab.offsetLeft - (list.current.clientWidth - tab.offsetWidth) / 2
  }, [position])

  const onKeyDown = (event: KeyboardEvent): void => {
    const steps: Record<string, number> = {
      ArrowLeft: position - 1,
      ArrowRight: position + 1,
      Home: 0,
      End: -1,
    }
    const step = steps[event.key]
    if (step === undefined || event.altKey) return
    event.preventDefault()
    const next = (step + views.length) % views.length
    show(views[next]!.id)
    ;(list.current.children[next] as HTMLElement).focus()
  }

  return (
    <div ref={list} className="tabs" role="tablist" aria-label="Views" onKeyDown={onKeyDown}>
      {views.map((view) => (
        <button
          key={view.id}
          id={id + view.id}
          type="button"
          role="tab"
          aria-selected={view.id === current}
          aria-controls={id}
          tabIndex={view.id === current ? 0 : -1}
          onClick={() => show(view.id)}
        >
          {view.title}
        </button>
      ))}
    </div>
  )
}
