import { useMemo, useState, type ReactNode } from 'react'
import { useCan, useCommand, useTable, useViewState } from '../../model/hooks.ts'
import { useFocus } from '../../model/navigation.ts'
import {
  Badge,
  Button,
  Checkbox,
  Confirm,
  Details,
  Divider,
  Empty,
  formatCount,
  formatTime,
  Notice,
} from '../../widgets/index.ts'
import { Select, Spacer, Split, Table, Toolbar, type Column } from '../../widgets/index.ts'
import { storeName } from '../../widgets/links.tsx'
import { Checkpoints, StepDetails } from './step-details.tsx'
import { stopsOf, type History, type Stop } from './stops.ts'

const columns: Column<Stop>[] = [
  { title: '#', width: 40, align: 'end', cell: ({ position }) => <span className="soft">{position}</span> },
  {
    title: 'Step',
    cell: ({ step, position, tense }) => (
      <span className="undo-step">
        <span className={step ? 'clip undo-label' : 'clip soft'}>
          {step?.label ?? (position ? 'Earlier steps' : 'Start')}
        </span>
        {tense === 'present' && <Badge tone="accent">now</Badge>}
        {tense === 'future' && <Badge>undone</Badge>}
        {step?.open && <Badge tone="warn">open</Badge>}
        {step?.refused && <Badge tone="bad">no longer applies</Badge>}
      </span>
    ),
  },
  { title: 'Changed', cell: ({ step }) => <span className="mono soft">{step?.paths.join(', ')}</span> },
  {
    title: 'Time',
    width: 104,
    optional: true,
    cell: ({ step }) => step?.time !== undefined && <span className="soft">{formatTime(step.time)}</span>,
  },
]

function Steps({ history, picker }: { history: History; picker: ReactNode }): ReactNode {
  const run = useCommand()
  const canJump = useCan('undo.jump')
  const [jumps, setJumps] = useViewState('undo.jumps', true)
  const [asking, setAsking] = useState(false)
  const { id, position, total } = history
  // A choice lasts until the app moves; then the selection follows the app again.
  const [choice, setChoice] = useState<{ position: number; madeAt: number }>()
  if (choice && choice.madeAt !== position) setChoice(undefined)
  const stops = useMemo(() => stopsOf(history), [history])
  const current =
    stops.find((stop) => stop.position === choice?.position) ?? stops.find((stop) => stop.tense === 'present')
  const leftOut = total - history.steps.length

  const jump = (to: number): void => void run('undo.jump', { id, position: to })
  function select(stop: Stop): void {
    setChoice({ position: stop.position, madeAt: position })
    if (jumps && canJump) jump(stop.position)
  }

  return (
    <>
      <Toolbar label="Undo">
        {picker}
        <Button
          icon="undo"
          label="Undo a step"
          disabled={!canJump || !position}
          onClick={() => jump(position - 1)}
        />
        <Button
          icon="redo"
          label="Redo a step"
          disabled={!canJump || position >= total}
          onClick={() => jump(position + 1)}
        />
        <Button
          icon="clear"
          label="Forget all steps"
          disabled={!canJump || !total}
          onClick={() => setAsking(true)}
        />
        <Divider />
        <Checkbox
          label="Move the app on click"
          title="Off, a click only shows the step's diff"
          value={jumps && canJump}
          disabled={!canJump}
          onChange={setJumps}
        />
        <Spacer />
        {history.paused && <Badge tone="warn">paused</Badge>}
        <span className="soft wide-only">
          {position} to undo, {total - position} to redo
        </span>
      </Toolbar>
      {asking && (
        <Confirm
          label="Forget"
          onConfirm={() => void run('undo.clear', { id })}
          onClose={() => setAsking(false)}
        >
          Forget all steps? They cannot be undone or redone after that.
        </Confirm>
      )}
      {history.refused && <Notice tone="warn">{history.refused.replace(/^storelens: /, '')}</Notice>}
      {leftOut > 0 && <Notice>{formatCount(leftOut, 'step')} far from the present left out</Notice>}
      <Split name="undo" initial={52}>
        <Table
          label="Undo steps"
          rows={stops}
          columns={columns}
          rowKey={(stop) => stop.position}
          rowClass={(stop) => `undo-${stop.tense}`}
          selected={current?.position}
          onSelect={select}
          onActivate={(stop) => canJump && jump(stop.position)}
        />
        <Details label="Undo step">
          {current && <StepDetails history={history} stop={current} />}
          <Checkpoints history={history} />
        </Details>
      </Split>
    </>
  )
}

export function UndoView(): ReactNode {
  const [histories, stores] = [useTable('histories'), useTable('stores')]
  const [{ selected, store }, setFocus] = useFocus('undo')
  const history =
    histories.find((row) => row.id === selected) ??
    histories.find((row) => row.store === store) ??
    histories[0]
  if (!history) {
    return (
      <Empty title="No undo history">
        Call <code>undoable(store)</code> on a Storelens store, and its steps show here.
      </Empty>
    )
  }
  const nameOf = (row: History): string => {
    const name = storeName(stores, row.store) ?? 'a disposed store'
    const isOneOfSeveral = histories.some((other) => other !== row && other.store === row.store)
    return isOneOfSeveral ? `${name} (${row.paths.join(', ') || 'all'})` : name
  }
  const picker = (
    <Select
      label="History"
      value={history.id}
      options={histories.map((row) => ({ value: row.id, label: nameOf(row) }))}
      onChange={(id) => setFocus({ selected: id })}
    />
  )
  return <Steps history={history} picker={picker} />
}
