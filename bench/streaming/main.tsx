import type { ReactNode } from 'react'
import { flushSync } from 'react-dom'
import { createRoot } from 'react-dom/client'
import { createStore } from 'storelens'
import { startBridge } from 'storelens/bridge'
import { mountPanel } from 'storelens/panel'
import { useStore } from 'storelens/react'

const ROWS = 40

const market = createStore('market', {
  state: { quotes: Array.from({ length: ROWS }, (_, id) => ({ id, name: `Share ${id}`, price: 100 })) },
  actions: {
    raise(index: number) {
      this.quotes[index]!.price++
    },
  },
})

function Quote({ name, price }: { name: string; price: number }): ReactNode {
  return (
    <tr>
      <th>{name}</th>
      <td>{price.toFixed(2)}</td>
    </tr>
  )
}

/** No row has `memo`, so each commit gives the panel 41 renders and a finding to work on. */
function Quotes(): ReactNode {
  const quotes = useStore(market, 'quotes')
  return (
    <table>
      <tbody>
        {quotes.map(({ id, name, price }) => (
          <Quote key={id} name={name} price={price} />
        ))}
      </tbody>
    </table>
  )
}

let commits = 0
function onFrame(): void {
  flushSync(() => market.actions.raise(commits++ % ROWS))
  requestAnimationFrame(onFrame)
}

/** The agent's share alone: it is greeted as by a panel, and nobody reads what it sends. */
function greetAgent(): void {
  startBridge()
  postMessage({ storelens: 1, to: 'agent', json: JSON.stringify({ type: 'hello', panel: 'bench' }) }, '/')
}

createRoot(document.getElementById('root')!).render(<Quotes />)
requestAnimationFrame(onFrame)
Object.assign(window, { mountPanel, startBridge, greetAgent, countCommits: () => commits })
