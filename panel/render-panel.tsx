import type { ReactNode } from 'react'
import { createRoot } from 'react-dom/client'
import type { FrameSource } from '../bridge/protocol/transport.ts'
import { adoptCss } from './adopt-css.ts'
import { followContexts } from './model/follow-contexts.ts'
import { followFrames } from './model/follow-frames.ts'
import { ModelContext } from './model/hooks.ts'
import { HostContext, type Host } from './model/host.ts'
import { createModel, type Model } from './model/model.ts'
import { followPlaces, type MapAccess } from './places/panel-places.ts'
import { recall, remember } from './preferences.ts'
import { Shell } from './shell/shell.tsx'
import { panelCss } from './styles.ts'
import { views } from './views/index.ts'
import { ViewsContext } from './views/view.ts'

export interface RenderOptions extends Host {
  frames: FrameSource
  mapAccess: MapAccess
  /** Without it, the panel follows the system. */
  theme?: 'light' | 'dark'
  nonce?: string
}

/** A model that starts as the person left it, and remembers what they choose. */
export function createRememberingModel(): Model {
  const lastView = recall<string>('view', '')
  const model = createModel({
    view: views.find((view) => view.id === lastView)?.id ?? 'stores',
    keepLog: recall<boolean>('keepLog', false),
    stacks: recall<boolean>('stacks', false),
    limit: recall<number>('limit', 0),
  })
  model.subscribe((state, previous) => {
    for (const name of ['view', 'keepLog', 'stacks', 'limit'] as const)
      if (state[name] !== previous[name]) remember(name, state[name])
  })
  return model
}

/** Feeds a model from pages and their source maps, until the returned function is called. */
export function connectModel(
  model: Model,
  frames: FrameSource,
  mapAccess: MapAccess,
  threadShare?: number,
): () => void {
  const stops = [
    followContexts(model),
    followPlaces(model, mapAccess),
    followFrames(model, frames, threadShare),
  ]
  return () => stops.forEach((stop) => stop())
}

export function PanelApp(props: {
  model: Model
  host: Host
  theme?: 'light' | 'dark'
  controls?: ReactNode
}): ReactNode {
  return (
    <ModelContext.Provider value={props.model}>
      <HostContext.Provider value={props.host}>
        <ViewsContext.Provider value={views}>
          <Shell theme={props.theme} controls={props.controls} />
        </ViewsContext.Provider>
      </HostContext.Provider>
    </ModelContext.Provider>
  )
}

/** Renders an interface into an element, with the panel's styles, and returns the function that removes it. */
export function renderStyled(element: HTMLElement, content: ReactNode, nonce?: string): () => void {
  // The render observer passes over a root with this mark, so the panel never shows its own renders.
  element.setAttribute('data-storelens-panel', '')
  const rootNode = element.getRootNode()
  const removeCss = adoptCss(
    rootNode instanceof ShadowRoot ? rootNode : element.ownerDocument,
    panelCss,
    nonce,
  )
  const root = createRoot(element, { identifierPrefix: 'storelens' })
  root.render(content)
  return () => {
    root.unmount()
    removeCss()
  }
}

/** Fills an element, which needs a height, with the panel. Returns the function that disconnects and removes it. */
export function renderPanel(
  element: HTMLElement,
  { frames, mapAccess, theme, nonce, ...host }: RenderOptions,
): () => void {
  const model = createRememberingModel()
  const disconnect = connectModel(model, frames, mapAccess)
  const remove = renderStyled(element, <PanelApp model={model} host={host} theme={theme} />, nonce)
  return () => {
    remove()
    disconnect()
  }
}
