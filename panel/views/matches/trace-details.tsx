import type { ReactNode } from 'react'
import { useRow } from '../../model/hooks.ts'
import { PlaceLink } from '../../places/place-link.tsx'
import {
  Button,
  Details,
  EntryLink,
  formatCount,
  Preview,
  Section,
  ValueTree,
  ViewLink,
} from '../../widgets/index.ts'
import { fallbackText, type Trace } from './rows.ts'

function Step(props: { won?: boolean; name: string; children: ReactNode }): ReactNode {
  return (
    <li>
      <span className={props.won ? 'good' : 'soft'} role="img" aria-label={props.won ? 'Matched' : 'Failed'}>
        {props.won ? '✓' : '✕'}
      </span>
      <span className={props.won ? 'strong' : undefined}>{props.name}</span>
      <span>{props.children}</span>
    </li>
  )
}

export function TraceDetails({ trace, onClose }: { trace: Trace; onClose?: () => void }): ReactNode {
  const matcher = useRow('matchers', trace.matcher)
  const { name, misses, winner, entry } = trace
  const place = useRow('places', trace.at)?.place
  const leftOut = trace.missCount - misses.length
  return (
    <Details label="Trace">
      <Section
        title={
          <>
            {name}
            {entry !== undefined && (
              <>
                {' in '}
                <EntryLink entry={entry} />
              </>
            )}
          </>
        }
        actions={
          <>
            {matcher && (
              <ViewLink view="matches" focus={{ selected: matcher.id }} title="Show each case's hits">
                All cases
              </ViewLink>
            )}
            {onClose && <Button icon="close" label="Back to the newest trace" onClick={onClose} />}
          </>
        }
      >
        <ol className="match-steps">
          {misses.map((miss, index) => (
            <Step key={index} name={miss.name}>
              {miss.path && <span className="mono">{miss.path}: </span>}
              <span className="soft">expected</span> {miss.expected}
              <span className="soft">, got</span> <Preview value={miss.actual} />
            </Step>
          ))}
          {leftOut > 0 && <Step name="…">{formatCount(leftOut, 'more case')} failed</Step>}
          <Step
            won={winner !== null || trace.fallback === 'otherwise'}
            name={winner ?? fallbackText(trace.fallback)}
          >
            {winner !== null ? (
              <span className="good">matched</span>
            ) : (
              <span className="soft">no case is left</span>
            )}
          </Step>
        </ol>
      </Section>
      {(trace.component || place) && (
        <Section title="Called">
          <p className="inline">
            {trace.component && <span>while {trace.component} rendered</span>}
            <PlaceLink place={place} />
          </p>
        </Section>
      )}
      {trace.result !== undefined && (
        <Section title="Result" flush>
          <ValueTree label="Result of the match" value={trace.result} openDepth={1} />
        </Section>
      )}
      <Section title="Input" flush>
        <ValueTree label="Input of the match" value={trace.input} openDepth={1} />
      </Section>
    </Details>
  )
}
