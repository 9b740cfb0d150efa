// @vitest-environment jsdom
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { afterAll, expect, onTestFinished, test } from 'vitest'
import { MOST_BYTES } from '../../../bridge/protocol/script-files.ts'
import { openPageFiles } from '../../../bridge/page/agent/topics/scripts/page-files.ts'

const asked: string[] = []
const server = createServer(({ url }, response) => {
  asked.push(url!)
  if (url === '/huge.js') response.writeHead(200, { 'content-length': MOST_BYTES + 1 }).write('a')
  else if (url === '/app.js.map') response.writeHead(404).end()
  else response.end('app()\n//# sourceMappingURL=app.js.map')
})
await new Promise<void>((listening) => server.listen(0, '127.0.0.1', listening))
afterAll(() => (server.closeAllConnections(), void server.close()))
const site = `http://127.0.0.1:${(server.address() as AddressInfo).port}`

function openPageWith(script: string) {
  asked.length = 0
  document.head.innerHTML = `<script src="${site}${script}"></script>`
  const files = openPageFiles(fetch)
  onTestFinished(files.close)
  return files
}

test('a script is listed without its token, and fetched with it', async () => {
  const files = openPageWith('/app.js?token=secret&v=2')
  expect(files.scripts()).toEqual([`${site}/app.js?v=2`])
  expect((await files.load(files.scripts()[0]!, 'script')).text).toContain('app()')
  expect(asked).toEqual(['/app.js?token=secret&v=2'])
})

test('nothing is fetched but a script of the page, and the map that it has named', async () => {
  const files = openPageWith('/app.js')
  for (const path of ['/other.js', '/app.js.map'])
    await expect(files.load(site + path, 'map')).rejects.toThrow('the page does not use this file')
  await files.load(`${site}/app.js`, 'script')
  await expect(files.load(`${site}/app.js.map`, 'map')).rejects.toThrow('the server answered 404')
  files.close()
  await expect(files.load(`${site}/app.js`, 'script')).rejects.toThrow('the panel was closed')
  expect(asked).toEqual(['/app.js', '/app.js.map'])
})

test('a file past the limit is refused before it is read', async () => {
  await expect(openPageWith('/huge.js').load(`${site}/huge.js`, 'script')).rejects.toThrow('limit of 200 MB')
})
