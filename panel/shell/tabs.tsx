import { useContext, useEffect, useRef, type KeyboardEvent, type ReactNode } from 'react'
import { useModel, usePanel } from '../model/hooks.ts'
import { ViewsContext } from '../views/view.ts'

/** The row of tabs. `id` is that of the tab panel, and with a view's id after it, that of the view's tab. */
export function Tabs({ id }: { id: string }): ReactNode {
  const model = useModel()
  const views = useContext(ViewsContext)
  const current = usePanel((state) => state.view)
  const list = useRef<HTMLDivElement>(null!)
  const position = views.findIndex((view) => view.id === current)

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
    model.setState({ view: views[next]!.id })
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
          onClick={() => model.setState({ view: view.id })}
        >
          {view.title}
        </button>
      ))}
    </div>
  )
}
