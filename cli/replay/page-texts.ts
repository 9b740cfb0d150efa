// What a person can read on the page: its visible texts and its fields, in order.
import type { Page } from 'puppeteer-core'
import { within } from '../../bridge/e2e/driver.ts'
import type { Watch } from '../../bridge/e2e/watch.ts'
import { VARIES } from '../../bridge/protocol/steps.ts'

export interface PageText {
  text: string
  /** The same for as long as the same element holds it. */
  holder: string
}

const READ_MS = 30_000
const TIME_OF_DAY = /\b(\d\d?):(\d\d)(:\d\d([.,]\d+)?)?(\s?[ap]m)?\b/gi

/** Runs in the page. A field whose name is a `redact` rule is hidden like a password. */
function readDocument(rules: readonly string[]): PageText[] {
  const known = ((globalThis as unknown as Record<symbol, unknown>)[Symbol.for('storelens.holders')] ??= {
    ids: new WeakMap(),
    last: 0,
  }) as { ids: WeakMap<Node, number>; last: number }
  const texts: PageText[] = []

  function add(element: Element, position: number, whole: string): void {
    const text = whole.replace(/\s+/g, ' ').trim()
    if (!text) return
    if (!known.ids.has(element)) known.ids.set(element, ++known.last)
    texts.push({ text, holder: `${performance.timeOrigin} ${known.ids.get(element)} ${position}` })
  }

  function readField(field: HTMLInputElement): string {
    const { type, name, id, value, placeholder } = field
    if (/^(submit|button|reset)$/.test(type)) return value
    const label = field.getAttribute('aria-label') || placeholder || name || field.localName
    if (/^(checkbox|radio)$/.test(type)) return `[${label}: ${field.checked ? 'checked' : 'not checked'}]`
    const isSecret =
      `${type} ${field.autocomplete}`.includes('password') ||
      rules.some((rule) => [name, id].some((key) => key && `.${rule}`.endsWith(`.${key}`)))
    const chosen = (field as unknown as HTMLSelectElement).selectedOptions
    const shown = chosen ? [...chosen].map((option) => option.label).join(', ') : value
    return `[${label}: ${shown && isSecret ? '‹redacted›' : shown}]`
  }

  function visit(element: Element): void {
    const { display, visibility } = getComputedStyle(element)
    const isDrawn = display === 'contents' || element.checkVisibility()
    if (!isDrawn || element.matches('[data-storelens-panel], nextjs-portal, noscript, iframe')) return
    const isVisible = visibility === 'visible'
    if (element.matches('input, textarea, select')) {
      if (isVisible) add(element, 0, readField(element as HTMLInputElement))
      return
    }
    const checked = element.getAttribute('aria-checked')
    if (checked && isVisible) add(element, -1, `[${element.getAttribute('role')}: ${checked}]`)
    const assigned = (element as HTMLSlotElement).assignedNodes?.() ?? []
    let [text, position] = ['', 0]
    for (const child of assigned.length ? assigned : (element.shadowRoot ?? element).childNodes) {
      if (child.nodeType === Node.TEXT_NODE && isVisible) text += child.nodeValue
      if (child.nodeType !== Node.ELEMENT_NODE) continue
      add(element, position++, text)
      text = ''
      visit(child as Element)
    }
    add(element, position, text)
  }
  if (document.body) visit(document.body)
  return texts
}

/** A clock that shows no seconds stands still through all repeats, and still differs from the baseline's. */
function withoutPresentTime(text: string): string {
  const now = new Date()
  const minutes = now.getHours() * 60 + now.getMinutes()
  return text.replace(TIME_OF_DAY, (time, hour: string, minute: string) =>
    (minutes - Number(hour) * 60 - Number(minute) + 1440) % 720 <= 1 ? VARIES : time,
  )
}

export async function readPageTexts(page: Page, watch: Watch, rules: readonly string[]): Promise<PageText[]> {
  const frames = page.frames().filter((frame) => frame.url())
  const read = await Promise.all(
    frames.map(async (frame) => {
      try {
        const found = await within(READ_MS, frame.evaluate(readDocument, rules))
        // With no agent to ask, it is not known what has to be hidden.
        const hidden = await watch.hide(
          frame,
          found.map(({ text }) => text),
        )
        return hidden?.map((text, at) => ({ ...found[at]!, text: withoutPresentTime(text) })) ?? []
      } catch (error) {
        if (frame === page.mainFrame()) throw error
        return []
      }
    }),
  )
  return read.flat()
}
