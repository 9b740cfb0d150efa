import { memo } from 'react'
import { flushSync } from 'react-dom'
import { createRoot } from 'react-dom/client'
import type { RowsApp } from './apps.tsx'
import { keyOf, type Shape } from './table.ts'

const GROUP_SIZE = 100

export interface MountedList {
  textOf(index: number): string | null | undefined
  unmount(): void
}

/** Mounts an app's rows in memoised groups, outside the document, so that layout and paint are not measured. */
export function mountList({ Row, wrap }: RowsApp, shape: Shape, size: number): MountedList {
  const Group = memo(({ first }: { first: number }) => (
    <ul>
      {Array.from({ length: GROUP_SIZE }, (_, offset) => (
        <Row key={offset} at={keyOf(shape, first + offset)} />
      ))}
    </ul>
  ))
  const list = Array.from({ length: size / GROUP_SIZE }, (_, group) => (
    <Group key={group} first={group * GROUP_SIZE} />
  ))
  const container = document.createElement('div')
  const root = createRoot(container)
  flushSync(() => root.render(wrap ? wrap(list) : list))
  return {
    textOf: (index) =>
      container.children[Math.floor(index / GROUP_SIZE)]?.children[index % GROUP_SIZE]?.textContent,
    unmount: () => root.unmount(),
  }
}
