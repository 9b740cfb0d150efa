// A page of many small roots, as one with a root for each map marker or grid cell has.
import { useState, type ReactNode } from 'react'
import { createRoot } from 'react-dom/client'

const updates: (() => void)[] = []
const nextTask = (): Promise<void> => new Promise((later) => setTimeout(later))

function Marker({ at }: { at: number }): ReactNode {
  const [count, setCount] = useState(0)
  updates[at] = () => setCount(count + 1)
  return <i>{count}</i>
}

async function untilShown(roots: number, text: string): Promise<void> {
  while (document.getElementById('root')!.textContent !== text.repeat(roots)) await nextTask()
}

/** Mounts this many roots, and updates each once. */
async function mountRoots(roots: number): Promise<void> {
  for (let at = 0; at < roots; at++)
    createRoot(document.getElementById('root')!.appendChild(document.createElement('span'))).render(
      <Marker at={at} />,
    )
  await untilShown(roots, '0')
  for (const update of updates) update()
  await untilShown(roots, '1')
}

Object.assign(window, { mountRoots })
