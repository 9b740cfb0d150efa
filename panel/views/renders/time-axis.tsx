import {
  memo,
  useId,
  useLayoutEffect,
  useMemo,
  useRef,
  useState,
  type KeyboardEvent,
  type ReactNode,
} from 'react'
import { useViewState } from '../../model/hooks.ts'
import { formatCount, formatDuration, formatTime, Link, Select, useWidth } from '../../widgets/index.ts'
import type { CostedInteraction } from './analysis.ts'
import { layOutAxis, type Slot } from './axis-layout.ts'
import { costText } from './cost.ts'
import { isDeliberate } from './gestures.ts'
import { outlineOf, useOutline } from './page-actions.tsx'
import { eventText, paintText } from './wording.ts'

/** What to draw before the axis has been laid out. */
const ASSUMED_WIDTH = 800
/** Room at each end for the selected slot's outline. */
const OUTLINE = 1
const TICK_WIDTH = 48

interface Measure {
  value: string
  label: string
  /** `null` where it was not measured. */
  of(interaction: CostedInteraction): number | null
  wasted(interaction: CostedInteraction): number
  text(amount: number): string
}

const MEASURES: Measure[] = [
  {
    value: 'time',
    label: 'Render time',
    of: ({ cost }) => cost.ms,
    wasted: ({ cost }) => cost.sparedMs,
    text: formatDuration,
  },
  {
    value: 'renders',
    label: 'Renders',
    of: ({ cost }) => cost.renders,
    wasted: ({ cost }) => cost.spared,
    text: (renders) => formatCount(renders, 'render'),
  },
  { value: 'paint', label: 'Time to paint', of: ({ ms }) => ms, wasted: () => 0, text: formatDuration },
]

const slownessOf = ({ settledMs, ms, cost }: CostedInteraction): number => settledMs ?? ms ?? cost.ms ?? 0

/** By time, or where nothing was timed, by renders. The page's load would always win. */
function slowestOf(interactions: readonly CostedInteraction[]): CostedInteraction {
  const steps = interactions.filter(({ event }) => event !== 'load')
  return (steps.length ? steps : interactions).reduce((slowest, next) =>
    (slownessOf(next) - slownessOf(slowest) || next.cost.renders - slowest.cost.renders) >= 0
      ? next
      : slowest,
  )
}

interface TimeAxisProps {
  interactions: readonly CostedInteraction[]
  selected: CostedInteraction | undefined
  /** The ids of those in which the selected finding shows. The others are drawn faintly. */
  marked: ReadonlySet<number> | undefined
  onSelect: (interaction: CostedInteraction) => void
}

/**
 * The interactions in time, each as a bar. Its height is the root of its cost, or the page's load would flatten all
 * others. Only those in sight are drawn.
 */
export function TimeAxis({ interactions, selected, marked, onSelect }: TimeAxisProps): ReactNode {
  const [id, outline] = [useId(), useOutline()]
  const scroller = useRef<HTMLDivElement>(null!)
  const room = (useWidth(scroller) || ASSUMED_WIDTH) - 2 * OUTLINE
  const [scrolled, setScrolled] = useState(0)
  const [chosenMeasure, setMeasure] = useViewState('renders.measure', '')
  const measures = MEASURES.filter(({ of }) => interactions.some((interaction) => of(interaction) !== null))
  const measure = measures.find(({ value }) => value === chosenMeasure) ?? measures[0] ?? MEASURES[1]!
  const most = interactions.reduce((top, interaction) => Math.max(top, measure.of(interaction) ?? 0), 0)
  const slots = useMemo(() => {
    // After the costliest of all, what the person did comes before a timer's tick.
    const weightOf = (one: CostedInteraction): number =>
      (measure.of(one) ?? 0) + (isDeliberate(one) || measure.of(one) === most ? most + 1 : 0)
    return layOutAxis(
      interactions.map((one) => ({ time: one.time, weight: weightOf(one) })),
      room,
    )
  }, [interactions, measure, most, room])
  const end = slots.at(-1)!.left + slots.at(-1)!.width
  const active = interactions.findIndex((interaction) => interaction.id === selected?.id)

  // An interaction that moves because older ones are dropped must not pull the axis back to itself.
  const revealed = useRef('')
  useLayoutEffect(() => {
    const slot = slots[active]
    const shown = `${selected?.id} ${room}`
    if (!slot || revealed.current === shown) return
    revealed.current = shown
    const element = scroller.current
    element.scrollLeft = Math.min(slot.left, Math.max(element.scrollLeft, slot.left + slot.width - room))
    setScrolled(element.scrollLeft)
  }, [slots, active, selected, room])

  function onKeyDown(event: KeyboardEvent): void {
    const steps: Record<string, number> = {
      ArrowLeft: active - 1,
      ArrowRight: active + 1,
      Home: 0,
      End: interactions.length - 1,
    }
    const next = interactions[steps[event.key] ?? -1]
    if (!next || event.altKey) return
    event.preventDefault()
    onSelect(next)
    outline(outlineOf(next.renders))
  }

  function interactionAt({ target }: { target: EventTarget | null }): CostedInteraction | undefined {
    const bar = (target as Partial<Element> | null)?.closest?.<HTMLElement>('[data-interaction]')
    return bar ? interactions.find((one) => one.id === Number(bar.dataset.interaction)) : undefined
  }

  const inSight = slots.flatMap(({ left, width }, index) =>
    index === active || (left > scrolled - 2 * TICK_WIDTH - width && left < scrolled + room + TICK_WIDTH)
      ? index
      : [],
  )
  return (
    <div className="renders-axis">
      <div className="renders-axis-scale">
        <Select
          label="Size the interactions by"
          value={measure.value}
          options={measures}
          onChange={setMeasure}
        />
        <Link title="Select the slowest interaction" onClick={() => onSelect(slowestOf(interactions))}>
          Slowest step
        </Link>
      </div>
      <div
        ref={scroller}
        className="renders-axis-scroller"
        role="listbox"
        tabIndex={0}
        aria-label="Interactions"
        aria-orientation="horizontal"
        aria-activedescendant={active < 0 ? undefined : id + selected!.id}
        onKeyDown={onKeyDown}
        onScroll={({ currentTarget }) => setScrolled(currentTarget.scrollLeft)}
        onClick={(event) => {
          const interaction = interactionAt(event)
          if (interaction) onSelect(interaction)
        }}
        onMouseOver={(event) => {
          const interaction = interactionAt(event)
          if (interaction && interaction !== interactionAt({ target: event.relatedTarget }))
            outline(outlineOf(interaction.renders))
        }}
        onMouseLeave={() => outline()}
        onBlur={() => outline()}
      >
        <div className="renders-axis-track" role="presentation" style={{ width: end }}>
          {inSight.map((index) => {
            const [interaction, { left, width, labelled, tick }] = [interactions[index]!, slots[index]!]
            return (
              <Bar
                key={interaction.id}
                id={id + interaction.id}
                {...{ interaction, measure, most, left, width, labelled }}
                tick={tick && left + TICK_WIDTH <= Math.max(end, room)}
                selected={index === active}
                faint={!!marked && !marked.has(interaction.id)}
              />
            )
          })}
        </div>
      </div>
    </div>
  )
}

interface BarProps extends Slot {
  id: string
  interaction: CostedInteraction
  measure: Measure
  most: number
  selected: boolean
  faint: boolean
}

const share = (part: number, whole: number | null) => ({ height: `${whole ? (100 * part) / whole : 0}%` })

function summaryOf(interaction: CostedInteraction): string {
  const figures = [
    interaction.renders.length ? costText(interaction.cost) : 'renders not listed',
    paintText(interaction),
  ]
    .filter(Boolean)
    .join(', ')
  return `${formatTime(interaction.time)} ${eventText(interaction)}: ${figures}`
}

/** Each analysis makes its interactions anew, and most are as they were. */
const isUnchanged = (a: CostedInteraction, b: CostedInteraction): boolean =>
  a.ms === b.ms &&
  a.settledMs === b.settledMs &&
  a.cost.renders === b.cost.renders &&
  a.cost.spared === b.cost.spared

function Bar({ id, left, width, tick, selected, faint, interaction, ...column }: BarProps): ReactNode {
  return (
    <div
      id={id}
      className="renders-slot"
      style={{ left, width }}
      role="option"
      aria-selected={selected}
      data-interaction={interaction.id}
      data-faint={faint || undefined}
      data-time={tick ? formatTime(interaction.time).slice(0, 8) : undefined}
    >
      <Column interaction={interaction} {...column} />
    </div>
  )
}

type ColumnProps = Pick<BarProps, 'interaction' | 'measure' | 'most' | 'labelled'>

/** On a page that streams, every bar moves at each update, and only this part is costly to draw. */
const Column = memo(
  function Column({ interaction, measure, most, labelled }: ColumnProps): ReactNode {
    const { target, times, event } = interaction
    const name = times === 1 && target && (/"(.*)"$/.exec(target)?.[1] ?? target)
    const [amount, summary] = [measure.of(interaction), summaryOf(interaction)]
    return (
      <span className="renders-slot-body" role="img" title={summary}>
        <span
          className="renders-column"
          data-unmeasured={amount === null || undefined}
          style={share(Math.sqrt(amount ?? 0), Math.sqrt(most))}
        >
          <span className="renders-hatched" style={share(measure.wasted(interaction), amount)} />
        </span>
        {labelled && (
          <span className="renders-slot-label">
            <span className="clip">{name || eventText(interaction)}</span>
            <span className="clip soft">
              {amount === null ? 'not measured' : measure.text(amount)}
              {name && ` · ${event}`}
            </span>
          </span>
        )}
      </span>
    )
  },
  (a, b) =>
    a.measure === b.measure &&
    a.most === b.most &&
    a.labelled === b.labelled &&
    isUnchanged(a.interaction, b.interaction),
)
