import { memo, StrictMode, useState } from 'react'
import { createRoot } from 'react-dom/client'
import { Panel } from 'storelens/panel'
import { useStore } from 'storelens/react'
import { cart, shop } from './shop.ts'

const query = new URLSearchParams(location.search)
const violations: string[] = []
const keysHeard: string[] = []
addEventListener('securitypolicyviolation', (event) => violations.push(event.violatedDirective))
document.addEventListener('keydown', (event) => keysHeard.push(event.key))
document.body.classList.toggle('hostile', query.has('hostile'))
Object.assign(window, { shop, violations, keysHeard })

const Line = memo(function Line({ index }: { index: number }) {
  const item = useStore(cart, (state) => state.items[index])
  return (
    <li>
      {item?.qty} × {item?.name}
    </li>
  )
})

function Total() {
  return <output>{useStore(cart, (state) => state.total)}</output>
}

function App() {
  const count = useStore(cart, (state) => state.items.length)
  const [withPanel, setWithPanel] = useState(true)
  return (
    <>
      <h1>Shop</h1>
      <ul>
        {Array.from({ length: count }, (_, index) => (
          <Line key={index} index={index} />
        ))}
      </ul>
      <Total />
      <button className="row" onClick={() => setWithPanel(false)}>
        Remove the panel
      </button>
      {withPanel && (
        <Panel
          open={query.has('open') || undefined}
          redact={['session.token']}
          readOnly={query.has('readOnly')}
        />
      )}
    </>
  )
}

createRoot(document.getElementById('root')!).render(
  <StrictMode>
    <App />
  </StrictMode>,
)
