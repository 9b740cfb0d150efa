import { observeElementRect, useVirtualizer, type VirtualItem } from '@tanstack/react-virtual'
import { useId, useLayoutEffect, useRef, type KeyboardEvent, type RefObject } from 'react'

/** What to draw before the list has been laid out. */
const ASSUMED_HEIGHT = 600

interface Rows {
  scroller: RefObject<HTMLDivElement>
  items: VirtualItem[]
  height: number
  idOf(index: number): string
  /** The id of the active row, while it is drawn. */
  activeId: string | undefined
  /** The row at the top edge. */
  first: number
  /** The row that an arrow, page, Home or End key leads to. */
  indexAfter(event: KeyboardEvent): number | undefined
}

/** What tables and trees share: only the rows in sight are drawn, and the active one is scrolled to. */
export function useRows(options: {
  count: number
  rowHeight: number
  active: number
  activeKey: unknown
  headerHeight?: number
  /** Of what lies over the rows at the top edge. */
  coveredHeight?: number
}): Rows {
  const { count, rowHeight, active, activeKey, headerHeight = 0, coveredHeight = 0 } = options
  const scroller = useRef<HTMLDivElement>(null!)
  const prefix = useId()
  const virtualizer = useVirtualizer({
    count,
    getScrollElement: () => scroller.current,
    estimateSize: () => rowHeight,
    overscan: 6,
    useFlushSync: false,
    initialRect: { width: 0, height: ASSUMED_HEIGHT },
    observeElementRect: (instance, report) =>
      observeElementRect(instance, (rect) => report({ ...rect, height: rect.height || ASSUMED_HEIGHT })),
  })

  const measuredHeight = useRef(rowHeight)
  useLayoutEffect(() => {
    if (measuredHeight.current !== rowHeight) virtualizer.measure()
    measuredHeight.current = rowHeight
  }, [virtualizer, rowHeight])

  // A row whose index moves because older ones are dropped must not pull the list back to itself.
  const revealed = useRef<unknown[]>([])
  const viewport = virtualizer.scrollRect?.height
  useLayoutEffect(() => {
    if (active < 0 || (revealed.current[0] === activeKey && revealed.current[1] === viewport)) return
    revealed.current = [activeKey, viewport]
    const element = scroller.current
    const top = active * rowHeight
    const lowest = top + rowHeight + headerHeight - element.clientHeight
    element.scrollTop = Math.min(top - coveredHeight, Math.max(element.scrollTop, lowest))
  }, [active, activeKey, viewport, rowHeight, headerHeight, coveredHeight])

  const items = virtualizer.getVirtualItems()
  const idOf = (index: number): string => `${prefix}${index}`
  return {
    scroller,
    items,
    height: count * rowHeight,
    idOf,
    first: virtualizer.range?.startIndex ?? 0,
    activeId: items.some((item) => item.index === active) ? idOf(active) : undefined,
    indexAfter(event) {
      if (!count || event.altKey || event.ctrlKey || event.metaKey) return undefined
      const page = Math.max(1, Math.floor(scroller.current.clientHeight / rowHeight) - 1)
      const steps: Record<string, number> = {
        ArrowDown: active + 1,
        ArrowUp: active < 0 ? count - 1 : active - 1,
        PageDown: active + page,
        PageUp: active - page,
        Home: 0,
        End: count - 1,
      }
      const index = steps[event.key]
      return index === undefined ? undefined : Math.max(0, Math.min(count - 1, index))
    },
  }
}
