import { useEffect, useLayoutEffect, useRef, useState, type ReactNode } from 'react'
import { ownFrame } from '../../bridge/protocol/transport.ts'
import { openPageFiles } from '../../bridge/page/agent/topics/scripts/page-files.ts'
import { adoptCss } from '../adopt-css.ts'
import { THREAD_SHARES } from '../model/follow-frames.ts'
import type { Model } from '../model/model.ts'
import type { MapAccess } from '../places/panel-places.ts'
import { recall, remember } from '../preferences.ts'
import { connectModel, createRememberingModel, PanelApp, renderStyled } from '../render-panel.tsx'
import { Button, Divider } from '../widgets/index.ts'
import { clampPercent, Sash } from '../widgets/sash.tsx'
import { stayAboveModals } from './above-modals.ts'
import { keepLogInSession } from './kept-log.ts'
import { dockSize, roomFor, type Side } from './make-room.ts'

const HOST = { embedded: true }
const MAP_ACCESS: MapAccess = {
  filesOf: () => openPageFiles(),
  startResolver: async (load) => (await import('../places/page-resolver.ts')).resolverInPage(load),
}
const windowBounds = (): DOMRect => new DOMRect(0, 0, innerWidth, innerHeight)

interface DockProps {
  model: Model
  takeFocus: boolean
  nonce: string | undefined
  onClose: () => void
}

function Dock({ model, takeFocus, nonce, onClose }: DockProps): ReactNode {
  const [side, setSide] = useState<Side>(recall<string>('dock', '') === 'right' ? 'right' : 'bottom')
  const [moved, setMoved] = useState<Record<string, number>>({})
  const edge = moved[side] ?? clampPercent(recall<number>(`dock:${side}`, 58))
  const atBottom = side === 'bottom'
  const size = dockSize(side, 100 - edge)
  useLayoutEffect(() => adoptCss(document, roomFor(side, size), nonce), [side, size, nonce])
  const box = useRef<HTMLDivElement>(null!)
  useEffect(() => {
    if (takeFocus) box.current.querySelector<HTMLElement>('[role=tab][aria-selected=true]')?.focus()
  }, [takeFocus])

  const changeSide = (): void => {
    const other = atBottom ? 'right' : 'bottom'
    setSide(other)
    remember('dock', other)
  }
  const controls = (
    <>
      <Divider />
      <Button
        icon={atBottom ? 'dockSide' : 'dockBottom'}
        label={atBottom ? 'Dock to the side' : 'Dock to the bottom'}
        onClick={changeSide}
      />
      <Button icon="close" label="Close Storelens" title="Close (Alt+Shift+S)" onClick={onClose} />
    </>
  )
  return (
    <aside
      ref={box}
      className="dock"
      aria-label="Storelens panel"
      data-side={side}
      style={{ [atBottom ? 'height' : 'width']: size }}
    >
      <Sash
        label="Resize the panel"
        orientation={atBottom ? 'horizontal' : 'vertical'}
        percent={edge}
        bounds={windowBounds}
        onMove={(percent) => {
          setMoved({ ...moved, [side]: percent })
          remember(`dock:${side}`, percent)
        }}
      />
      <PanelApp model={model} host={HOST} controls={controls} />
    </aside>
  )
}

export interface DockHandle {
  /** Returns the function that closes it. While it is closed, the agent sends nothing. */
  open(takeFocus: boolean): () => void
  dispose(): void
}

export function createDock(shadow: ShadowRoot, onClose: () => void, nonce?: string): DockHandle {
  const model = createRememberingModel()
  return {
    dispose: keepLogInSession(model),
    open(takeFocus) {
      const element = shadow.appendChild(document.createElement('div'))
      element.className = 'layer'
      const stopStaying = stayAboveModals(shadow.host, element)
      const disconnect = connectModel(model, ownFrame, MAP_ACCESS, THREAD_SHARES.embedded)
      const remove = renderStyled(
        element,
        <Dock model={model} takeFocus={takeFocus} nonce={nonce} onClose={onClose} />,
        nonce,
      )
      return () => {
        stopStaying()
        element.remove()
        disconnect()
        // This may run in an effect's clean-up, where React does not allow a root to be unmounted.
        queueMicrotask(remove)
      }
    },
  }
}
