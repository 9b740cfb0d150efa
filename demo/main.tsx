import { StrictMode } from 'react'
import { createRoot } from 'react-dom/client'
// The panel opens on the first store.
import './stores/board.ts'
import { App } from './components/app.tsx'
import './styles/page.css'
import './styles/board.css'

// `vite build --mode bare` leaves all devtools code out, as an app that relies on the extension does.
if (import.meta.env.MODE !== 'bare') {
  const { mountPanel } = await import('storelens/panel')
  mountPanel({ open: true })
}

createRoot(document.getElementById('root')!).render(
  <StrictMode>
    <App />
  </StrictMode>,
)
