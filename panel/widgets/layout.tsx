import { Fragment, type ReactNode } from 'react'

export type Tone = 'plain' | 'accent' | 'good' | 'warn' | 'bad'

export function Badge(props: { tone?: Tone; title?: string; children: ReactNode }): ReactNode {
  return (
    <span className="badge" data-tone={props.tone} title={props.title}>
      {props.children}
    </span>
  )
}

/** A strip across a view or a pane: advice, an error, or a count of what was left out. */
export function Notice({ tone, children }: { tone?: Tone; children: ReactNode }): ReactNode {
  return (
    <div className="notice" data-tone={tone} role={tone === 'bad' ? 'alert' : undefined}>
      {children}
    </div>
  )
}

/** Says in a sentence what would fill the view. */
export function Empty({ title, children }: { title: string; children?: ReactNode }): ReactNode {
  return (
    <div className="empty">
      <p className="empty-title">{title}</p>
      {children && <div className="soft">{children}</div>}
    </div>
  )
}

/** The scrolling pane beside a list. */
export function Details({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    <section className="details" aria-label={label} tabIndex={0}>
      {children}
    </section>
  )
}

/** A titled part of `Details`. `flush` drops the padding, for a tree or a table. */
export function Section(props: {
  title: ReactNode
  actions?: ReactNode
  flush?: boolean
  children?: ReactNode
}): ReactNode {
  return (
    <div className="section">
      <div className="section-head">
        <h2 className="clip">{props.title}</h2>
        {props.actions}
      </div>
      {props.children && (
        <div className={props.flush ? 'section-body flush' : 'section-body'}>{props.children}</div>
      )}
    </div>
  )
}

/** Names and values in two columns. A fact whose value is `undefined`, `null` or `false` is left out. */
export function Facts({ facts }: { facts: Record<string, ReactNode> }): ReactNode {
  return (
    <dl className="facts">
      {Object.entries(facts).map(
        ([name, value]) =>
          value != null &&
          value !== false && (
            <Fragment key={name}>
              <dt>{name}</dt>
              <dd>{value}</dd>
            </Fragment>
          ),
      )}
    </dl>
  )
}
