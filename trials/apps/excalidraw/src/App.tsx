import { convertToExcalidrawElements, Excalidraw, Footer, MainMenu } from '@excalidraw/excalidraw'
import type { ExcalidrawElement } from '@excalidraw/excalidraw/element/types'
import '@excalidraw/excalidraw/index.css'
import { useState } from 'react'
import { ShapeList } from './ShapeList.tsx'

const initialData = {
  elements: convertToExcalidrawElements([
    { type: 'rectangle', x: 300, y: 120, width: 140, height: 70, label: { text: 'Idea' } },
    { type: 'diamond', x: 560, y: 100, width: 120, height: 110 },
  ]),
}

export function App() {
  const [title, setTitle] = useState('Plan')
  const [theme, setTheme] = useState<'light' | 'dark'>('light')
  const [shapes, setShapes] = useState<readonly ExcalidrawElement[]>([])

  return (
    <div style={{ display: 'flex', height: '100vh' }}>
      <div style={{ flex: 1 }}>
        <Excalidraw
          initialData={initialData}
          name={title}
          theme={theme}
          onChange={(elements) => setShapes(elements)}
        >
          <MainMenu>
            <MainMenu.DefaultItems.ClearCanvas />
            <MainMenu.DefaultItems.ChangeCanvasBackground />
          </MainMenu>
          <Footer>
            <span style={{ padding: 10 }}>{title}</span>
          </Footer>
        </Excalidraw>
      </div>
      <aside style={{ width: 220, padding: 12 }}>
        <label>
          Title <input id="title" value={title} onChange={(event) => setTitle(event.target.value)} />
        </label>
        <button id="theme" onClick={() => setTheme(theme === 'light' ? 'dark' : 'light')}>
          Switch theme
        </button>
        <ShapeList shapes={shapes} />
      </aside>
    </div>
  )
}
