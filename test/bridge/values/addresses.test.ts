import { afterEach, expect, test, vi } from 'vitest'
import { withoutQueries } from '../../../bridge/page/values/addresses.ts'

afterEach(() => void vi.unstubAllGlobals())

test.each([
  ['at save (https://a.test/cart?token=SECRET:12:5)', 'at save (https://a.test/cart:12:5)'],
  ['at https://a.test/#access_token=SECRET:12:5', 'at https://a.test/:12:5'],
  ['save@https://a.test:8080/?a=1&b=SECRET#c:12:5', 'save@https://a.test:8080/:12:5'],
  ['at f (https://a.test/?next=https://b.test/?k=(SECRET):1:2)', 'at f (https://a.test/:1:2)'],
  ['at f (https://a.test/?from=10:30:00,key=SECRET:1:2)', 'at f (https://a.test/:1:2)'],
  [
    'at eval (eval at f (eval at g (https://a.test/?k=SECRET:1:2)), <anonymous>:3:4)',
    'at eval (eval at f (eval at g (https://a.test/:1:2)), <anonymous>:3:4)',
  ],
  ['f@https://a.test/?k=SECRET line 2 > eval:1:1', 'f@https://a.test/ line 2 > eval:1:1'],
  ['at f (https://ada:SECRET@a.test/@vite/app.js:1:2)', 'at f (https://a.test/@vite/app.js:1:2)'],
  ['at f (file:///app/index.html?k=SECRET:1:2)', 'at f (file:///app/index.html:1:2)'],
  // The page's address may have changed since its inline script ran.
  ['at f (https://a.test/reset?t=SECRET:1:2)', 'at f (https://a.test/reset:1:2)'],
  ['https://a.test/app.js?signature=SECRET&v=3f2a', 'https://a.test/app.js?v=3f2a'],
  ['at f (http://localhost/App.tsx?t=1700:1:2)', 'at f (http://localhost/App.tsx?t=1700:1:2)'],
  ['Error: is it #1? No.\n    at f (/app/a.js:1:2)', 'Error: is it #1? No.\n    at f (/app/a.js:1:2)'],
])('%s', (given, sent) => {
  expect(withoutQueries(`${given}\n${given}`)).toBe(`${sent}\n${sent}`)
})

test("a script keeps no version that is part of the page's own query", () => {
  vi.stubGlobal('location', new URL('https://a.test/?lang=de&t=SECRET'))
  expect(withoutQueries('https://a.test/app.js?t=SECRET&v=2')).toBe('https://a.test/app.js?v=2')
})
