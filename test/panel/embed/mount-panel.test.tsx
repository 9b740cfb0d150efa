// @vitest-environment jsdom
import { mountPanel } from 'storelens/panel'
import { expect, test, vi } from 'vitest'

test('in a test’s DOM the panel mounts into its target with the nonce, and leaves nothing', async () => {
  const target = document.body.appendChild(document.createElement('div'))
  const remove = mountPanel({ open: true, target, nonce: 'abc' })
  const shadow = target.firstElementChild!.shadowRoot!
  await vi.waitUntil(() => shadow.querySelectorAll('[role=tab]').length === 7, 25_000)
  expect([...shadow.querySelectorAll('style')].map(({ nonce }) => nonce)).toEqual(['abc', 'abc'])
  remove()
  expect(target.childNodes).toHaveLength(0)
})

test('a panel that is removed while its code loads never opens', async () => {
  const remove = mountPanel({ open: true })
  const shadow = document.querySelector('storelens-panel')!.shadowRoot!
  remove()
  await vi.dynamicImportSettled()
  expect(shadow.querySelector('div')).toBeNull()
})
