import type { StepInfo, UndoPart } from '../../../../library/probe/undo.ts'
import type { Topic } from '../types.ts'
import { followParts } from './follow-parts.ts'

/** Steps on each side of the present, paths in a step's row, and patches in its diff. */
const STEPS = 200
const PATHS = 5
const PATCHES = 200

function stepsOf(part: UndoPart): StepInfo[] {
  const { past, future } = part.history()
  return [...past, ...future]
}

export const reportUndo: Topic = (agent) => {
  const { touch, find } = followParts(agent, 'undo', 'histories', (part) => {
    const { store } = part
    const { past, paused = false, refused } = part.history()
    const steps = stepsOf(part)
    const offset = Math.max(past.length - STEPS, 0)
    return {
      store: agent.idOf(store),
      paths: part.paths.map((path) => agent.path(path, store)),
      checkpoints: (part.checkpoints?.() ?? []).slice(-STEPS).map((checkpoint) => ({
        id: agent.idOf(checkpoint),
        state: agent.encode(checkpoint.state, { store, path: [] }),
        name: agent.text(checkpoint.name),
        time: checkpoint.time,
      })),
      steps: steps.slice(offset, past.length + STEPS).map(({ label, time, patches, refused, open }) => ({
        label: agent.text(label),
        time,
        paths: [...new Set(patches.slice(0, PATHS).map(({ path }) => agent.path(path, store)))],
        patchCount: patches.length,
        refused: refused && agent.text(refused),
        open,
      })),
      offset,
      position: past.length,
      total: steps.length,
      paused,
      refused: refused && agent.text(refused),
    }
  })
  agent.on('undo', ({ part }) => touch(part))

  agent.command('undo.diff', ({ id, step }) => {
    const part = find(id)
    return (stepsOf(part)[step]?.patches ?? [])
      .slice(0, PATCHES)
      .map((patch) => agent.encodePatch(patch, part.store))
  })
  agent.command('undo.jump', ({ id, position }) => {
    const part = find(id)
    if (position > stepsOf(part).length) throw new Error('storelens: that step is gone.')
    part.jump(position)
  })
  agent.command('undo.clear', ({ id }) => void find(id).clear?.())
  agent.command('undo.restore', ({ id, checkpoint }) => {
    const part = find(id)
    const found = part.checkpoints?.().find((saved) => agent.idOf(saved) === checkpoint)
    if (!found) throw new Error('storelens: that checkpoint is gone.')
    part.restore?.(found.name)
  })
}
