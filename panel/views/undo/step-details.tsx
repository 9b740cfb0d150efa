import type { ReactNode } from 'react'
import { useCan, useCommand, useQuery } from '../../model/hooks.ts'
import { Button, Diff, formatTime, Notice, Section, ValueTree } from '../../widgets/index.ts'
import type { History, Stop } from './stops.ts'

export function StepDetails({ history, stop }: { history: History; stop: Stop }): ReactNode {
  const { step, position } = stop
  const { data, error } = useQuery('undo.diff', step && { id: history.id, step: position - 1 }, history)
  if (!step) {
    const tracked = history.paths.includes('') ? 'the state' : history.paths.join(', ')
    return (
      <Section title={position ? 'Earlier steps' : 'Start'}>
        <p className="soft">
          {history.total
            ? 'The state before the first step in the list.'
            : `No steps yet. Each action that changes ${tracked} makes one.`}
        </p>
      </Section>
    )
  }
  return (
    <Section title={`Step ${position}: ${step.label}`} flush>
      {step.refused && <Notice tone="warn">This step no longer applies: {step.refused}.</Notice>}
      {error && <Notice tone="bad">{error}</Notice>}
      {data && <Diff key={position} patches={data} total={step.patchCount} store={history.store} />}
    </Section>
  )
}

export function Checkpoints({ history }: { history: History }): ReactNode {
  const run = useCommand()
  const canRestore = useCan('undo.restore')
  return history.checkpoints.map(({ id, name, time, state }) => (
    <Section
      key={id}
      title={`Checkpoint: ${name}`}
      actions={
        <>
          <span className="soft">{formatTime(time)}</span>
          <Button
            label="Restore"
            title={`Go back to ${name}, as a step that can be undone`}
            disabled={!canRestore}
            onClick={() => run('undo.restore', { id: history.id, checkpoint: id })}
          />
        </>
      }
      flush
    >
      <ValueTree label={`State at ${name}`} value={state} maxRows={8} />
    </Section>
  ))
}
