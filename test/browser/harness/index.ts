export { launchChromium, type AppPage, type Chromium } from './chromium.ts'
export { buildExtension } from './extension.ts'
export { embeddedPanel, until, type Panel } from './panel.ts'
export { serveSite, type Site } from './site.ts'
