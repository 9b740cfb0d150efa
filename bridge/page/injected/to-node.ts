import { quietly } from '../agent/quietly.ts'
import type { Letter, PageNews } from '../../protocol/injected.ts'

/** The driver's function. It gives `false` once nobody is watching. */
type Binding = (letter: Letter) => Promise<boolean>
type NavigateEvent = Event & { destination: { url: string; sameDocument: boolean } }

/** Sends a document's news to Node, in order. */
export function openWayToNode(channel: string, load: string, signal: AbortSignal, onUnwanted: () => void) {
  const waiting: Letter[] = []
  const unconfirmed = new Set<Letter>()
  let sent = 0
  let staysOnOrigin = false

  /** In a frame of another process, the driver may add its function only after this script has run. */
  function post(): void {
    const binding = Reflect.get(globalThis, channel) as Binding | undefined
    for (const letter of binding ? waiting.splice(0) : []) {
      unconfirmed.add(letter)
      binding!(letter).then(
        // An older Playwright cannot take a script back, so it still runs after `stop()`.
        (wanted) => (wanted ? unconfirmed.delete(letter) : onUnwanted()),
        () => {},
      )
    }
  }

  // The browser stops listening to a document as soon as the next one's response has come, which may be before
  // the click that navigated has rendered. So the next document sends the last news, and removes it before the app runs.
  if (window === window.top) {
    quietly(() => {
      waiting.push(...(JSON.parse(sessionStorage.getItem(channel) ?? '[]') as Letter[]))
      sessionStorage.removeItem(channel)
    })
    const onNavigate = (event: Event): void => {
      const { url, sameDocument } = (event as NavigateEvent).destination
      if (!sameDocument) staysOnOrigin = url.startsWith(`${location.origin}/`)
    }
    const navigation = Reflect.get(window, 'navigation') as EventTarget | undefined
    navigation?.addEventListener('navigate', onNavigate, { signal })
  }

  return {
    tell(news: PageNews): void {
      waiting.push({ load, index: sent++, news })
      post()
    },
    /** How many pieces of news there have been. Any that still wait are sent. */
    count(): number {
      post()
      return sent
    },
    leaveForNextDocument(): void {
      if (!staysOnOrigin || !unconfirmed.size) return
      quietly(() => sessionStorage.setItem(channel, JSON.stringify([...unconfirmed])))
    },
  }
}
