import browser from 'webextension-polyfill'
import { renderPanel } from '../panel/render-panel.tsx'
import { backgroundTab } from './background-tab.ts'
import { evaluateIn } from './evaluate.ts'
import { framesOf } from './frames.ts'
import { mapAccessOf } from './map-access.ts'
import { openSource } from './open-source.ts'
import { directTab } from './tab.ts'

const { inspectedWindow, panels } = browser.devtools
const tab = (browser.tabs ? directTab : backgroundTab)(inspectedWindow.tabId)

renderPanel(document.getElementById('panel')!, {
  frames: framesOf(tab),
  mapAccess: mapAccessOf(tab),
  openSource,
  theme: panels.themeName === 'dark' ? 'dark' : 'light',
  evaluate: (expression, frame) => void evaluateIn(frame, expression),
})
