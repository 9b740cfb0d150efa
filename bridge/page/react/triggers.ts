import { listenOnWindow } from '../../protocol/window-events.ts'
import { runningStopwatch } from '../time/running.ts'
import type { Timing } from '../time/timing.ts'

/** What set some updates off: a DOM event, the page's load, or neither. It holds nothing of the page. */
export class Trigger {
  /** Milliseconds since 1970. */
  readonly time = Date.now()
  readonly target: EventTargetFacts | undefined
  /** Only that of a DOM event has one. */
  readonly timeStamp: number | undefined
  /** Missing in a browser that has no APIs for it. */
  readonly timing: Timing | undefined
  /** The event that was waiting for this reply. */
  replyTo: Trigger | undefined

  constructor(
    /** The DOM event's type, or `load` or `async`. */
    readonly event: string,
    domEvent?: Event,
  ) {
    this.timing = runningStopwatch()?.time(domEvent)
    this.target = domEvent && describeTarget(domEvent)
    this.timeStamp = domEvent?.timeStamp
  }
}

export interface EventTargetFacts {
  readonly tag: string
  /** What a person would call it. It is whole, so that `redact` can find a secret in it before it is cut. */
  readonly label: string
}

const CONTROLS =
  'button, a, input, select, textarea, summary, label, [contenteditable], [role=button], [role=link], [role=tab], [role=menuitem], [role=option], [role=checkbox], [role=switch]'
/** What is in these is what somebody typed or chose, and not their name. */
const FIELDS = 'input, select, textarea, [contenteditable]'
const LONGEST_LABEL = 1000
const LONGEST_PLAIN_TEXT = 80
const LOAD_EVENTS = /^(load|DOMContentLoaded|readystatechange|pageshow)$/

function labelOf(element: Element, isControl: boolean): string {
  const attribute = (...names: string[]): string =>
    names.map((name) => element.getAttribute(name)).find(Boolean) ?? ''
  const given = attribute('aria-label')
  if (given) return given
  if (element.closest(FIELDS)) {
    const label = (element as HTMLInputElement).labels?.[0]
    const text = label && [...label.childNodes].filter((node) => !node.contains(element))
    const isButton = element.matches('[type=submit], [type=button], [type=reset]')
    return (
      text
        ?.map((node) => node.textContent)
        .join('')
        .trim() || attribute(...(isButton ? ['value'] : []), 'placeholder', 'title', 'name', 'id')
    )
  }
  const text =
    (isControl || !element.childElementCount) && !element.querySelector(FIELDS) && element.textContent?.trim()
  return text && text.length <= (isControl ? LONGEST_LABEL : LONGEST_PLAIN_TEXT)
    ? text
    : attribute('title', 'alt')
}

function markOf(element: Element): string {
  const id = element.getAttribute('id')
  const className = element.classList[0]
  return id ? `#${id}` : className ? `.${className}` : ''
}

function describeTarget(event: Event): EventTargetFacts | undefined {
  const hit = (event.composedPath()[0] ?? event.target) as Partial<Element> | null
  if (!hit?.closest) return
  const control = hit.closest(CONTROLS)
  const element = control ?? (hit as Element)
  // A library's checkbox has its name on a wrapper, and a bare element is known by what it lies in.
  const around = [element.parentElement, element.parentElement?.parentElement].filter((one) => !!one)
  const label = labelOf(element, !!control) || (control && around[0]?.getAttribute('aria-label'))
  if (label) return { tag: element.localName, label }
  const marked =
    control ??
    (element.localName === 'div' || element.localName === 'span'
      ? [element, ...around].find(markOf)
      : undefined) ??
    element
  return { tag: marked.localName + markOf(marked), label: '' }
}

/** React's scheduler runs its work in an empty message to a port of its own. */
export const isScheduledWork = (event: Event | undefined): boolean =>
  event?.type === 'message' && (event as MessageEvent).data === null && 'start' in Object(event.target)

export const DISCRETE_EVENTS =
  'click dblclick contextmenu input change submit keydown keyup pointerdown pointerup mousedown mouseup focusin focusout'.split(
    ' ',
  )

/**
 * Knows the event that is being handled. `window.event` is empty inside a shadow tree, and React 18 leaves an old one
 * there in Vitest, so what a person does is also heard on its way down.
 */
export function followEvents(): { current(): Event | undefined; stop(): void } {
  let heard: WeakRef<Event> | undefined
  const hear = (event: Event): void => void (heard = new WeakRef(event))
  const ifLive = (event: Event | undefined): Event | undefined => (event?.eventPhase ? event : undefined)
  const stops = DISCRETE_EVENTS.map((type) => listenOnWindow(type, hear, true))
  return {
    current: () => ifLive(window.event) ?? ifLive(heard?.deref()),
    stop: () => stops.forEach((stop) => stop()),
  }
}

/** What an event stands for. One of a request, a socket or a message is nothing that happened on the page. */
export function kindOfEvent(event: Event | undefined): 'page' | 'load' | undefined {
  const target = event?.target as Partial<Node & Window> | null | undefined
  if (!target || event!.type === 'message') return
  const isWhole = target.nodeType === document.DOCUMENT_NODE || target.document === document
  if (isWhole && LOAD_EVENTS.test(event!.type)) return 'load'
  return isWhole || target.nodeType ? 'page' : undefined
}

const known = new WeakMap<Event, Trigger>()

/** One trigger for all the updates of one event. */
export function triggerOfEvent(event: Event): Trigger {
  let trigger = known.get(event)
  if (!trigger) known.set(event, (trigger = new Trigger(event.type, event)))
  return trigger
}
