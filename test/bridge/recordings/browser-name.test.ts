import { expect, test } from 'vitest'
import { describeBrowser } from '../../../bridge/analysis/recordings/browser-name.ts'

const WEBKIT = 'AppleWebKit/605.1.15 (KHTML, like Gecko)'

test.each([
  [
    'Edge 140 on Windows',
    `(Windows NT 10.0; Win64; x64) ${WEBKIT} Chrome/140.0.0.0 Safari/537.36 Edg/140.0.0.0`,
  ],
  ['Chrome 139 on Android', `(Linux; Android 10; K) ${WEBKIT} Chrome/139.0.0.0 Mobile Safari/537.36`],
  ['Firefox 140 on macOS', '(Macintosh; Intel Mac OS X 10.15; rv:140.0) Gecko/20100101 Firefox/140.0'],
  [
    'Safari 18.5 on iOS',
    `(iPhone; CPU iPhone OS 18_5 like Mac OS X) ${WEBKIT} Version/18.5 Mobile/15E148 Safari/604.1`,
  ],
  ['Mozilla/5.0 Kiosk/3', 'Kiosk/3'],
])('%s', (name, userAgent) => expect(describeBrowser(`Mozilla/5.0 ${userAgent}`)).toBe(name))
