import type { ReactNode } from 'react'
import { LONGEST_LOG } from '../../bridge/protocol/limits.ts'
import { forgetEarlier } from '../model/follow-frames.ts'
import { useCan, useCommand, useModel, usePanel, useStatus, useTable } from '../model/hooks.ts'
import { useHost } from '../model/host.ts'
import { reasonOf, showMessage } from '../model/model.ts'
import { Checkbox, Facts, formatNumber, Section, Select } from '../widgets/index.ts'
import { Popover } from '../widgets/popover.tsx'
import { UnmatchedRules } from './unmatched-rules.tsx'

const KEYS = {
  'Alt+1 … 7': 'Go to a view',
  'Alt+←': 'Go back from a link',
  '/': 'Search or filter',
  '← →': 'Step through time, in the Timeline',
  'Enter, F2': 'Edit a value',
  'Ctrl+C': 'Copy a value',
}

function StandInSwitch(): ReactNode {
  const [standIn] = useTable('standIn')
  const [run, can] = [useCommand(), useCan('standIn.set')]
  if (!standIn) return null
  return (
    <>
      <Checkbox
        label="Answer in place of Redux DevTools on this site"
        value={standIn.enabled}
        disabled={!can}
        onChange={(enabled) => void run('standIn.set', { enabled })}
      />
      {standIn.enabled !== standIn.active && <p className="warn">Reload the page for this to take effect.</p>}
    </>
  )
}

const LIMITS = [2000, 5000, LONGEST_LOG]

function LogLimit(): ReactNode {
  const model = useModel()
  const limit = usePanel((state) => state.limit)
  if (!useCan('limit')) return null
  function change(next: number): void {
    model.setState({ limit: next })
    for (const { commands, request } of model.getState().sources) {
      if (!commands.includes('limit')) continue
      request('limit', { limit: next || null }).catch((error) => showMessage(model, 'bad', reasonOf(error)))
    }
  }
  const options = [
    { value: 0, label: 'As the app has it' },
    ...LIMITS.map((value) => ({ value, label: formatNumber(value) })),
  ]
  return (
    <label className="checkbox" title="A longer log takes more of the page’s memory">
      Entries in each log
      <Select label="Entries in each log" value={limit} options={options} onChange={change} />
    </label>
  )
}

function Options(): ReactNode {
  const model = useModel()
  const keepLog = usePanel((state) => state.keepLog)
  const stacks = usePanel((state) => state.stacks)
  const status = useStatus()
  const [run, canStacks] = [useCommand(), useCan('stacks')]
  return (
    <>
      <Checkbox
        label="Keep the log across reloads"
        value={keepLog}
        onChange={(on) =>
          model.update((state) => {
            state.keepLog = on
            if (!on) forgetEarlier(state)
          })
        }
      />
      <Checkbox
        label="Keep the call stack of each action (slower)"
        value={stacks || (canStacks && !!status?.stacks)}
        onChange={(on) => {
          model.setState({ stacks: on })
          if (canStacks) void run('stacks', { on })
        }}
      />
      <LogLimit />
      <StandInSwitch />
      <UnmatchedRules />
    </>
  )
}

export function Settings(): ReactNode {
  const { embedded } = useHost()
  return (
    <Popover icon="settings" label="Settings">
      {() => (
        <>
          <Section title="Settings">
            <Options />
          </Section>
          <Section title="Keys">
            <Facts facts={{ ...KEYS, 'Alt+Shift+S': embedded && 'Open or close the panel' }} />
          </Section>
        </>
      )}
    </Popover>
  )
}
