import type { Trigger } from '../../react/triggers.ts'
import { Recent } from '../recent.ts'

/** The least that the Event Timing API reports. */
const THRESHOLD_MS = 16
/** Its entries come soon after the paint. */
const AWAITED_EVENTS = 50

/**
 * Sets the time from each trigger's event to the next paint. The Event Timing API has it for discrete events that took
 * long. For the others it is taken in the first task after the next frame. Where nothing is painted, as in jsdom or
 * in a hidden tab, it stays unknown.
 */
export function timePaints(onTimed: (trigger: Trigger) => void) {
  const awaited = new Recent<Trigger>(AWAITED_EVENTS)
  let unpainted: Trigger[] = []
  let observer: PerformanceObserver | undefined

  function hear(entries: PerformanceObserverEntryList): void {
    for (const { name, startTime, duration } of entries.getEntries()) {
      for (const trigger of awaited.newestFirst()) {
        if (trigger.event !== name || trigger.timeStamp !== startTime) continue
        trigger.ms = duration
        onTimed(trigger)
      }
    }
  }

  function onFrame(): void {
    const painted = unpainted
    unpainted = []
    // A timer could be held back, or faked by a test.
    const { port1, port2 } = new MessageChannel()
    port1.onmessage = () => {
      port1.close()
      for (const trigger of painted) {
        trigger.ms ??= Math.round((performance.now() - trigger.timeStamp!) * 10) / 10
        onTimed(trigger)
      }
    }
    port2.postMessage(0)
  }

  return {
    /** Called in the commit of the trigger's first render. */
    time(trigger: Trigger): void {
      if (trigger.timeStamp === undefined || !('PerformancePaintTiming' in globalThis) || document.hidden)
        return
      if (!observer && PerformanceObserver.supportedEntryTypes.includes('event')) {
        observer = new PerformanceObserver(hear)
        observer.observe({ type: 'event', durationThreshold: THRESHOLD_MS } as PerformanceObserverInit)
      }
      awaited.add(trigger)
      if (trigger.ms === undefined && unpainted.push(trigger) === 1) requestAnimationFrame(onFrame)
    },
    stop(): void {
      observer?.disconnect()
      observer = undefined
    },
  }
}
