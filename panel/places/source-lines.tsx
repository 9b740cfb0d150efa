import { useLayoutEffect, type ReactNode } from 'react'
import type { Excerpt } from '../../bridge/analysis/places/types.ts'
import { useRows } from '../widgets/use-rows.ts'

const LINE_HEIGHT = 16

/** A file with line numbers. It takes the height that it is given, and opens with `line` marked in its middle. */
export function SourceLines({ excerpt, line }: { excerpt: Excerpt; line: number }): ReactNode {
  const { firstLine, lines } = excerpt
  const { scroller, items, height } = useRows({
    count: lines.length,
    rowHeight: LINE_HEIGHT,
    active: -1,
    activeKey: undefined,
  })
  useLayoutEffect(() => {
    const element = scroller.current
    element.scrollTop = (line - firstLine + 0.5) * LINE_HEIGHT - element.clientHeight / 2
  }, [scroller, line, firstLine])
  return (
    <div ref={scroller} className="source-lines mono" role="group" aria-label="Source" tabIndex={0}>
      <div style={{ height, paddingTop: items[0]?.start }}>
        {items.map(({ index }) => (
          <div
            key={index}
            data-line={firstLine + index}
            aria-current={firstLine + index === line ? 'location' : undefined}
          >
            {lines[index]}
          </div>
        ))}
      </div>
    </div>
  )
}
