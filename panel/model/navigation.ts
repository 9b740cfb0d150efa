import { useCallback } from 'react'
import { useModel, usePanel, useSource } from './hooks.ts'
import { currentSource, type Focus, type PanelState, type ViewId } from './model.ts'

const TRAIL_LENGTH = 50
const NO_FOCUS: Focus = {}

function setFocus(state: PanelState, source: string, view: ViewId, focus: Focus): void {
  state.focus[source] = { ...state.focus[source], [view]: focus }
}

const useSourceKey = (): string => useSource((source) => source?.key ?? '')

/** Where a view stands, and the function that changes some of that. Links from other views set it too. */
export function useFocus(view: ViewId): [Focus, (changes: Focus) => void] {
  const model = useModel()
  const source = useSourceKey()
  const focus = usePanel((state) => state.focus[source]?.[view] ?? NO_FOCUS)
  const change = useCallback(
    (changes: Focus) =>
      model.update((state) => setFocus(state, source, view, { ...state.focus[source]?.[view], ...changes })),
    [model, source, view],
  )
  return [focus, change]
}

/** Goes to a view, at a place. */
export function useNavigate(): (view: ViewId, focus: Focus) => void {
  const model = useModel()
  const source = useSourceKey()
  return useCallback(
    (view, focus) =>
      model.update((state) => {
        if (currentSource(state)?.key === source) {
          const here = { view: state.view, focus: state.focus[source]?.[state.view] ?? NO_FOCUS }
          state.trail = [...state.trail, here].slice(-TRAIL_LENGTH)
        } else chooseSource(state, source)
        state.view = view
        setFocus(state, source, view, focus)
      }),
    [model, source],
  )
}

export function chooseSource(state: PanelState, key: string | undefined): void {
  state.chosen = key
  state.trail = []
}

export function goBack(state: PanelState): void {
  const [place, source] = [state.trail.pop(), currentSource(state)]
  if (!place || !source) return
  state.view = place.view
  setFocus(state, source.key, place.view, place.focus)
}
