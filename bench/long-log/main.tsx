import { memo, useState, type CSSProperties, type ReactNode } from 'react'
import { flushSync } from 'react-dom'
import { createRoot } from 'react-dom/client'
import { startBridge } from 'storelens/bridge'
import { mountPanel } from 'storelens/panel'

/** With the list itself, a click makes 200 renders. */
const ROWS = 199

/** Renders between two turns of the event loop. */
const BURST = 5000

const Row = memo(function Row({ index, style }: { index: number; style: CSSProperties }): ReactNode {
  return <span style={style}>{index} </span>
})

function List(): ReactNode {
  const [clicks, setClicks] = useState(0)
  return (
    <>
      <button onClick={() => flushSync(() => setClicks(clicks + 1))}>Count</button> {clicks}
      <p>
        {Array.from({ length: ROWS }, (_, index) => (
          <Row key={index} index={index} style={{ margin: 0 }} />
        ))}
      </p>
    </>
  )
}

const click = (): void => document.querySelector('button')!.click()

async function makeRenders(renders: number): Promise<void> {
  for (let made = 0; made < renders; made += ROWS + 1) {
    click()
    if (made % BURST === 0) await new Promise((later) => setTimeout(later))
  }
}

createRoot(document.getElementById('root')!).render(<List />)
Object.assign(window, {
  makeRenders,
  keepClicking: (ms: number) => setInterval(click, ms),
  mountPanel,
  startBridge,
})
