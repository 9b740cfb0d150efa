// @vitest-environment jsdom
import { createScope, createStore } from 'storelens'
import { mount } from 'storelens/dom'
import { expect, test, vi } from 'vitest'

function setUp() {
  document.body.innerHTML = '<div id="slot">Loading</div>'
  const page = createStore('page', {
    state: { title: 'one', visits: 0, tags: {} as Record<string, number> },
    computed: {
      loud(): string {
        return this.title.toUpperCase()
      },
    },
  })
  return { page, slot: document.getElementById('slot')! }
}

test('content is drawn again only for what it read, and stays after the stop', () => {
  const { page, slot } = setUp()
  const render = vi.fn(() => `${page.state.loud} ${Object.keys(page.state.tags)}`)
  const stop = mount('slot', render)
  page.set('visits', 1)
  page.set('title', 'One')
  expect(render).toHaveBeenCalledOnce()
  page.set('title', 'two')
  page.set('tags.new', 1)
  stop()
  page.set('title', 'three')
  expect([slot.textContent, render.mock.calls.length]).toEqual(['TWO new', 3])
})

test('a string stays text, and null empties the element', () => {
  const { page, slot } = setUp()
  mount(slot, () => page.state.title || null)
  page.set('title', '<b>bold</b>')
  expect([slot.textContent, slot.childElementCount]).toEqual(['<b>bold</b>', 0])
  page.set('title', '')
  expect(slot.childNodes).toHaveLength(0)
})

test('a node that is returned again keeps its focus', () => {
  const { page, slot } = setUp()
  const input = document.createElement('input')
  mount(slot, () => Object.assign(input, { placeholder: page.state.title }))
  input.focus()
  page.set('title', 'two')
  expect([document.activeElement, input.placeholder]).toEqual([input, 'two'])
})

test('with null as the target, render runs for its side effects', () => {
  const { page } = setUp()
  mount(null, () => void (document.title = page.state.title))
  page.set('title', 'two')
  expect(document.title).toBe('two')
})

test('a guard that reads a store holds the content back, and by itself causes no second render', () => {
  const { page, slot } = setUp()
  const render = vi.fn(() => page.state.title)
  mount(slot, render, { when: () => page.state.visits > 0 })
  expect(slot.textContent).toBe('Loading')
  for (const visits of [1, 2, 0, 1, 0]) page.set('visits', visits)
  page.set('title', 'two')
  expect([slot.textContent, render.mock.calls.length]).toEqual(['one', 1])
  page.set('visits', 1)
  expect(slot.textContent).toBe('two')
})

test('a guard that reads no store is asked again at the next change', () => {
  const { page, slot } = setUp()
  let allowed = true
  mount(slot, () => page.state.title, { when: () => allowed })
  allowed = false
  page.set('title', 'two')
  expect(slot.textContent).toBe('one')
  allowed = true
  page.set('title', 'three')
  expect(slot.textContent).toBe('three')
})

test('an inner mount lives as long as the content that holds it, and all end with their scope', () => {
  const { page, slot } = setUp()
  const inner = vi.fn(() => String(page.state.visits))
  const outer = () => {
    const box = Object.assign(document.createElement('p'), { title: page.state.title })
    mount(box, inner)
    return box
  }
  const scope = createScope(() => mount(slot, outer, { when: () => page.state.title }))
  page.set('title', 'two')
  page.set('title', '')
  inner.mockClear()
  page.set('visits', 1)
  expect([slot.innerHTML, inner.mock.calls.length]).toEqual(['<p title="two">1</p>', 1])
  scope.dispose()
  page.set('visits', 2)
  expect(inner).toHaveBeenCalledOnce()
})

test('a render that throws is reported, keeps the old content, and recovers', () => {
  const logged = vi.spyOn(console, 'error').mockImplementation(() => {})
  const { page, slot } = setUp()
  mount(slot, () => '*'.repeat(page.state.visits + 1))
  page.set('visits', -5)
  expect([slot.textContent, logged.mock.calls]).toEqual(['*', [[expect.any(RangeError)]]])
  page.set('visits', 2)
  expect(slot.textContent).toBe('***')
  logged.mockRestore()
})

test('a target that is not there is named', () => {
  expect(() => mount('missing', () => '')).toThrow('storelens: mount found no element with the id "missing".')
  expect(() => mount(undefined as any, () => '')).toThrow('needs an element, an id or null, not undefined')
})
