import { onTestFinished, vi } from 'vitest'
import type { BridgeOptions } from '../../bridge/page/agent/types.ts'
import { randomId } from '../../bridge/protocol/transport.ts'
import { followFrames } from '../../panel/model/follow-frames.ts'
import { createModel, currentSource } from '../../panel/model/model.ts'
import { startTestAgent } from '../bridge/test-panel.ts'

/** The panel's model, connected to the real agent until the test ends. */
export function startLiveModel(options?: BridgeOptions, model = createModel()) {
  const { wire } = startTestAgent(options)
  const leave = followFrames(model, (onFrame) =>
    onFrame({ id: 0, panel: randomId(), transport: wire.end('panel') }),
  )
  onTestFinished(leave)
  const source = () => currentSource(model.getState())!
  return {
    model,
    leave,
    /** The current source, once all that the agent has to tell has arrived. */
    async settled() {
      await vi.waitUntil(() => source()?.kind === 'live', { interval: 1 })
      for (let before = -2; wire.sent.length > before + 1;) {
        before = wire.sent.length
        await source().request('search', { text: '' })
      }
      return source()
    },
  }
}
