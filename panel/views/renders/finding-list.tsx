import { useId, useLayoutEffect, useRef, useState, type KeyboardEvent, type ReactNode } from 'react'
import { Badge, formatNumber, Icon, InTabOrder, type Tone } from '../../widgets/index.ts'
import { changeText, type ListedFinding } from './listed-findings.ts'
import { OpenedFinding } from './opened-finding.tsx'
import { outlineOf, useOutline } from './page-actions.tsx'
import { Line, Package, Sentence } from './parts.tsx'
import { sparedText } from './wording.ts'

const AT_ONCE = 30
const NAMED = 2
const TONES: Record<string, Tone> = { new: 'bad', worse: 'bad', better: 'good', gone: 'good' }
const CHANGE_TITLES: Record<string, string> = {
  uncovered: 'It was not found before, or was smaller, but its components render no more than they did',
  waiting:
    'It is smaller or missing now, but that says nothing until the same steps are taken with changed code',
}

interface FindingListProps {
  listed: readonly ListedFinding[]
  /** It is open. */
  selected: ListedFinding | undefined
  onSelect: (finding: ListedFinding | undefined) => void
}

/** Its rows differ in height, so it is no `Table`. It is one stop for Tab all the same. */
export function FindingList({ listed, selected, onSelect }: FindingListProps): ReactNode {
  const [id, outline] = [useId(), useOutline()]
  const active = listed.findIndex(({ key }) => key === selected?.key)
  const [scrolledTo, setScrolledTo] = useState(0)
  const drawn = listed.slice(0, Math.max(scrolledTo, active) + AT_ONCE)

  const grid = useRef<HTMLDivElement>(null!)
  useLayoutEffect(() => {
    const row = grid.current.querySelector('[aria-selected=true]')
    // Of a row that is taller than the list, the top has to show.
    for (const part of [row, row?.querySelector('.renders-finding-head')])
      part?.scrollIntoView?.({ block: 'nearest' })
  }, [selected?.key])

  function onKeyDown(event: KeyboardEvent<HTMLElement>): void {
    if (event.altKey || (event.target as Element).matches('.source-lines')) return
    const steps: Record<string, number> = {
      ArrowDown: active + 1,
      ArrowUp: active - 1,
      Home: 0,
      End: listed.length - 1,
    }
    const next = listed[steps[event.key] ?? -1]
    if (!next && !(selected && event.key === 'ArrowLeft')) return
    event.preventDefault()
    event.currentTarget.focus()
    onSelect(next)
    outline(next && outlineOf(next.renders))
  }

  return (
    <div
      ref={grid}
      className="rows"
      role="grid"
      tabIndex={0}
      aria-label="Findings"
      aria-activedescendant={active < 0 ? undefined : id + active}
      aria-rowcount={listed.length}
      onKeyDown={onKeyDown}
      onScroll={({ currentTarget: list }) => {
        if (list.scrollHeight - list.scrollTop < 2 * list.clientHeight) setScrolledTo(drawn.length)
      }}
      onMouseLeave={() => outline()}
      onBlur={() => outline()}
    >
      {drawn.map((one, index) => (
        <div
          key={one.key}
          id={id + index}
          className="row renders-finding"
          role="row"
          aria-selected={index === active}
          data-change={one.change}
          onMouseEnter={() => outline(outlineOf(one.renders))}
        >
          <InTabOrder.Provider value={index === active}>
            <div role="gridcell">
              <div
                className="renders-finding-head"
                onClick={() => onSelect(index === active ? undefined : one)}
              >
                <Summary listed={one} />
              </div>
              {index === active && <OpenedFinding listed={one} />}
            </div>
          </InTabOrder.Provider>
        </div>
      ))}
    </div>
  )
}

const some = (names: readonly string[]): string =>
  names.slice(0, NAMED).join(', ') +
  (names.length > NAMED ? ` and ${formatNumber(names.length - NAMED)} more` : '')

/** Its title and cost, its place, and in one line what it is about. */
function Summary({ listed }: { listed: ListedFinding }): ReactNode {
  const { finding, change, title } = listed
  const { components, names = [], holder, at, library } = finding
  const cost = change ? changeText(listed) : sparedText(finding)
  const others = components.filter((name) => name !== holder)
  return (
    <>
      <p className="renders-finding-line">
        <span className="strong renders-finding-title">
          <Sentence text={title} />
        </span>
        {cost && (
          <Badge
            tone={change && TONES[change]}
            title={change ? CHANGE_TITLES[change] : 'What the cure would spare'}
          >
            {(change === 'gone' || change === 'better') && <Icon name="check" />}
            {cost}
          </Badge>
        )}
      </p>
      <p className="renders-finding-line">
        <span className="soft clip" title={components.join(', ')}>
          {names.some(Boolean) && (
            <>
              <code>{some(names.filter(Boolean))}</code>
              {holder && ' in '}
            </>
          )}
          {holder}
          {others.length > 0 && `${holder ? ' renders ' : ''}${some(others)}`}
          <Package name={library} />
        </span>
        <Line place={at} />
      </p>
    </>
  )
}
