import { useLayoutEffect, useState, type RefObject } from 'react'

/** Too narrow for two panes side by side. An element that has not been laid out is not. */
export const isNarrow = (width: number): boolean => width > 0 && width < 560

/** An element's width in pixels, or 0 while it is not known. */
export function useWidth(box: RefObject<HTMLElement>): number {
  const [width, setWidth] = useState(0)
  useLayoutEffect(() => {
    const element = box.current
    const measure = (): void => setWidth(element.clientWidth)
    measure()
    if (typeof ResizeObserver === 'undefined') return
    const observer = new ResizeObserver(measure)
    observer.observe(element)
    return () => observer.disconnect()
  }, [box])
  return width
}
