import { memo, type ReactNode } from 'react'
import { createRoot } from 'react-dom/client'
import { createStore } from 'storelens'
import { startBridge } from 'storelens/bridge'
import { mountPanel } from 'storelens/panel'
import { useStore } from 'storelens/react'

/** As JSON, a row takes about 100 bytes. */
const makeRow = (id: number) => ({
  id,
  name: `Product number ${id}`.padEnd(56, '.'),
  price: 100,
  inStock: true,
})

const nextFrame = (): Promise<number> => new Promise(requestAnimationFrame)

/** The time from `mountPanel` until the state's first rows have been painted. */
async function timeFirstView(bytes: number, shape: 'array' | 'object'): Promise<number> {
  const rows = Array.from({ length: bytes / 100 }, (_, id) => makeRow(id))
  const products = shape === 'array' ? rows : Object.fromEntries(rows.map((row) => [`p${row.id}`, row]))
  const catalogue = createStore('catalogue', { state: { products } })
  await nextFrame()
  const start = performance.now()
  mountPanel({ open: true })
  const shadow = document.querySelector('storelens-panel')!.shadowRoot!
  while (!shadow.querySelector('[role=treeitem]')?.textContent.includes('products')) await nextFrame()
  await nextFrame()
  const time = performance.now() - start
  catalogue.dispose()
  return time
}

const ROWS = 100
const ACTIONS_A_SECOND = 1000

/** A price list in which each action changes one row, and so renders one component. Returns what measures the actions a second. */
function startFlood(): () => number {
  const prices = createStore('prices', {
    state: { rows: Array.from({ length: ROWS }, (_, id) => makeRow(id)) },
    actions: {
      raise(index: number) {
        this.rows[index]!.price++
      },
    },
  })
  const Price = memo(function Price({ index }: { index: number }): ReactNode {
    return <span>{useStore(prices, (state) => state.rows[index]!.price)} </span>
  })
  createRoot(document.getElementById('root')!).render(
    Array.from({ length: ROWS }, (_, index) => <Price key={index} index={index} />),
  )
  const start = performance.now()
  let actions = 0
  setInterval(() => {
    const due = ((performance.now() - start) * ACTIONS_A_SECOND) / 1000
    while (actions < due) prices.actions.raise(actions++ % ROWS)
  }, 10)
  return () => (actions * 1000) / (performance.now() - start)
}

async function frameRate(ms: number): Promise<number> {
  await nextFrame()
  const start = performance.now()
  let frames = 0
  for (; performance.now() - start < ms; frames++) await nextFrame()
  return (frames * 1000) / (performance.now() - start)
}

Object.assign(window, { timeFirstView, startFlood, frameRate, mountPanel, startBridge })
