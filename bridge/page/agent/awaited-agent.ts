import type { Probe } from '../../../library/probe/types.ts'
import { LOADED_EVENT, WANTED_EVENT } from '../../protocol/lifecycle.ts'
import { dispatchOnWindow, listenOnWindow } from '../../protocol/window-events.ts'
import { wasAsked } from './asked.ts'
import { startBacklog } from './backlog.ts'
import type { Launch, OpenableAgent } from './shared-agent.ts'
import type { launchAgent } from './launch.ts'
import type { BridgeOptions } from './types.ts'

interface Lease {
  probe: Probe
  options: BridgeOptions | undefined
  close?: () => void
  ended?: boolean
}

/**
 * Stands for the extension's agent, whose code a page loads only for a store or a panel. Nothing that happens meanwhile is
 * lost. If the code does not come, an app that has started the bridge gets its own agent.
 */
export function awaitAgent(): OpenableAgent {
  const backlog = startBacklog(wasAsked())
  const leases: Lease[] = []
  /** What panels have said to no agent. */
  const unheard: unknown[] = []
  let agent: OpenableAgent | undefined
  let own: Launch | undefined
  let waiting = true

  function hold({ source, data }: MessageEvent): void {
    if (source === window && Object(data).storelens && data.to === 'agent') unheard.push(data)
  }

  function begin(started: OpenableAgent, catchUp?: () => void): void {
    agent = started
    // All leases first, the ended ones too: their `redact` rules have to hold for the backlog.
    for (const lease of leases) lease.close = started.open(lease.probe, lease.options)
    catchUp?.()
    for (const lease of leases.splice(0)) if (lease.ended) lease.close!()
    for (const message of unheard.splice(0)) window.postMessage(message, '/')
  }

  function arrive(event?: Event): void {
    const launch = (event as CustomEvent<typeof launchAgent | undefined> | undefined)?.detail
    waiting = false
    for (const stop of stops) stop()
    if (typeof launch === 'function') {
      const started = launch(backlog)
      begin(started, started.catchUp)
    } else {
      backlog.discard()
      if (own) begin(own())
    }
  }

  const stops = [listenOnWindow('message', hold), listenOnWindow(LOADED_EVENT, arrive)]
  const unanswered = dispatchOnWindow(new Event(WANTED_EVENT, { cancelable: true }))
  if (unanswered) arrive()

  return {
    open(probe, options, launch) {
      if (!agent && !waiting && launch) begin(launch())
      if (agent) return agent.open(probe, options)
      const lease: Lease = { probe, options }
      leases.push(lease)
      own ??= launch
      if (waiting && options) backlog.lookInside()
      if (waiting) backlog.follow(probe)
      return () => {
        lease.ended = true
        if (lease.close) lease.close()
        else if (leases.every((other) => other.ended || other.probe !== probe)) backlog.unfollow(probe)
      }
    },
    stop: () => agent?.stop(),
  }
}
