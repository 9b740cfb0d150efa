export { mountPanel, type PanelOptions } from './embed/mount-panel.ts'
export { Panel } from './embed/panel.ts'
