import { mountPanel } from 'storelens/panel'

if (process.env.STORELENS_PANEL === 'on') mountPanel()
