import { useState, type ReactNode } from 'react'
import type { KnownComponent } from '../../../bridge/analysis/report/components.ts'
import { interactionIdOf } from '../../../bridge/analysis/report/interactions.ts'
import type { LoggedRender } from '../../../bridge/analysis/report/renders.ts'
import { findRow, rowsOf } from '../../../bridge/protocol/tables.ts'
import type { Output } from '../../../bridge/protocol/topics.ts'
import { useQuery, useTable } from '../../model/hooks.ts'
import {
  Details,
  Empty,
  Facts,
  formatTime,
  Link,
  Notice,
  Section,
  Split,
  Table,
} from '../../widgets/index.ts'
import { Reads } from '../../widgets/reads.tsx'
import type { ViewAnalysis } from './analysis.ts'
import { findRender, keyAt, keyOf } from './lines.ts'
import { SourceButton, useOutline } from './page-actions.tsx'
import { Line, Package } from './parts.tsx'
import { WhyItRendered } from './render-details.tsx'
import { RenderTable } from './render-table.tsx'
import { eventText } from './wording.ts'

const LATEST_ROWS = 6
/** React's hooks through which nothing from outside wakes a component. */
const LOCAL_HOOK =
  /^(React\.)?use(State|Reducer|Ref|Id|Memo|Callback|\w*Effect(Event)?|ImperativeHandle|DebugValue|Transition|DeferredValue)$/

interface PickedProps {
  analysis: ViewAnalysis
  onShowRender: (render: LoggedRender) => void
}

interface Level {
  level: number
  key: string | null
  component: KnownComponent
}

const Name = ({ level: { component, key } }: { level: Level }): ReactNode => (
  <>
    <span className="renders-name">{component.name}</span>
    {key !== null && <span className="soft mono"> key={key}</span>}
    <Package name={component.library} />
  </>
)

/** The one instance that was picked on the page, beside the components around it. */
export function Picked({ analysis, onShowRender }: PickedProps): ReactNode {
  const [outline, { log }] = [useOutline(), analysis]
  const { data, error } = useQuery('renders.picked', { level: 0 }, log.tables.commits)
  const [chosen, setChosen] = useState<number>()
  if (!data) return <Empty title={error ?? 'Asking the page…'} />
  const all = data.levels.map(({ component, name, key }, level) => ({
    level,
    key,
    component: log.components.byId(component, name),
  }))
  // The element under the pointer is often drawn deep inside a library's component.
  const own = all.filter(({ component }) => !component.library)
  const levels = own.length ? own : all
  const shown = levels.find(({ level }) => level === chosen) ?? levels[0]!
  return (
    <Split name="renders.picked" initial={26} stackedInitial={18}>
      <Table
        label="The picked component, and those around it"
        rows={levels}
        columns={[{ title: 'Picked, and around it', cell: (level) => <Name level={level} /> }]}
        rowKey={({ level }) => level}
        selected={shown.level}
        onSelect={({ level }) => setChosen(level)}
        onHover={(row) => outline(row && { level: row.level, label: row.component.name })}
      />
      <Instance key={shown.level} level={shown} analysis={analysis} onShowRender={onShowRender} />
    </Split>
  )
}

function Instance({ level, analysis, onShowRender }: PickedProps & { level: Level }): ReactNode {
  const { log, interactionsById } = analysis
  const { data } = useQuery('renders.picked', { level: level.level }, log.tables.commits)
  const [chosen, setChosen] = useState<number>()
  const renders =
    data?.renders.flatMap(({ commit, position }) => findRender(log.renders, keyAt(commit, position)) ?? []) ??
    []
  const shown = renders.slice(1).find((render) => keyOf(render) === chosen) ?? renders[0]
  const interaction = shown && interactionsById.get(interactionIdOf(shown))
  const { component } = level
  return (
    <Details label="Picked component">
      <Section
        flush
        title={<Name level={level} />}
        actions={
          <>
            <Line place={component.source} />
            <SourceButton component={component.id} />
          </>
        }
      >
        {data && !data.mounted && <Notice>It has left the page.</Notice>}
        {(analysis.omitted > 0 || rowsOf(log.tables, 'commits').some(({ repeats = 1 }) => repeats > 1)) && (
          <Notice>The log is full, so a later render of it may be missing. Clear the log to be sure.</Notice>
        )}
        {data && !shown && (
          <p className="soft renders-note">
            The log has no render of it. Use the app, and its next one shows here.
          </p>
        )}
        {shown && interaction && (
          <>
            <p className="renders-note">
              <span className="strong">{shown === renders[0] ? 'Last rendered' : 'Rendered'}</span> at{' '}
              {formatTime(shown.commit.time).slice(0, 8)}, after{' '}
              <Link title="Show its commit in the log" onClick={() => onShowRender(shown)}>
                {interaction.traced && interaction.event === 'async'
                  ? 'a timer or a reply'
                  : eventText({ ...interaction, times: 1 })}
              </Link>
            </p>
            <WhyItRendered render={shown} analysis={analysis} />
          </>
        )}
      </Section>
      {data?.mounted && (
        <Section title="Subscribes to">
          <Subscriptions picked={data} component={component} analysis={analysis} />
        </Section>
      )}
      {shown && renders.length > 1 && (
        <Section flush title="Its latest renders">
          <RenderTable
            label="Its latest renders"
            analysis={analysis}
            lines={renders}
            maxRows={LATEST_ROWS}
            selected={keyOf(shown)}
            onSelect={(render) => setChosen(render === renders[0] ? undefined : keyOf(render))}
            onActivate={onShowRender}
          />
        </Section>
      )}
    </Details>
  )
}

function Subscriptions(props: {
  picked: Output<'renders.picked'>
  component: KnownComponent
  analysis: ViewAnalysis
}): ReactNode {
  const { picked, component, analysis } = props
  const subscriptions = useTable('subscriptions')
  const stores = useTable('stores')
  // A context may be listed as a store too.
  const reads = picked.subscriptions
    .flatMap((id) => findRow(subscriptions, id)?.reads ?? [])
    .filter(({ store }) => findRow(stores, store)?.library !== 'context')
  const contexts = picked.contexts.map(({ name, component: id }) => {
    const provider = id === undefined ? undefined : analysis.log.components.byId(id).name
    return name ?? (provider ? `one that ${provider} provides` : 'one with no name')
  })
  const { source, body } = component
  const calls =
    body?.calls.filter(({ name }) => /(^|\.)use([A-Z]|$)/.test(name) && !LOCAL_HOOK.test(name)) ?? []
  if (!reads.length && !contexts.length && !calls.length)
    return <span className="soft">No store or context that Storelens can name.</span>
  return (
    <Facts
      facts={{
        Stores: reads.length > 0 && <Reads list reads={reads} />,
        Contexts: contexts.length > 0 && (
          <ul>
            {contexts.map((text, index) => (
              <li key={index}>{text}</li>
            ))}
          </ul>
        ),
        Hooks: calls.length > 0 && source && (
          <ul>
            {calls.map(({ name, line, column }, index) => (
              <li key={index}>
                <code>{name}()</code> <Line place={{ file: source.file, line, column }} />
              </li>
            ))}
          </ul>
        ),
      }}
    />
  )
}
