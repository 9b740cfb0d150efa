import type { ReactNode } from 'react'

/** Outlines on a grid of 16 by 16. */
const outlines = {
  back: 'M10 3.5 5.5 8l4.5 4.5',
  forward: 'M6 3.5 10.5 8 6 12.5',
  check: 'M3 8.5 6.5 12 13 4.5',
  clear: 'M8 2.5a5.5 5.5 0 1 0 0 11 5.5 5.5 0 0 0 0-11ZM4.1 4.1l7.8 7.8',
  close: 'M4 4l8 8M12 4l-8 8',
  code: 'M5.5 4.5 2 8l3.5 3.5M10.5 4.5 14 8l-3.5 3.5',
  copy: 'M5.5 5.5h8v8h-8ZM2.5 10.5v-8h8',
  dockBottom: 'M2.5 2.5h11v11h-11ZM2.5 9.5h11',
  dockSide: 'M2.5 2.5h11v11h-11ZM9.5 2.5v11',
  edit: 'M2.5 13.5v-2.7l8.3-8.3 2.7 2.7-8.3 8.3ZM9 4.3 11.7 7',
  export: 'M8 2.5v8M4.8 7.5 8 10.7l3.2-3.2M2.5 11v2.5h11V11',
  filter: 'M2.5 4.5h11M4.5 8h7M6.5 11.5h3',
  flag: 'M3.5 14V2.5h9l-2 3 2 3h-9',
  flash: 'M9 1.8 3.5 9h4L7 14.2 12.5 7h-4Z',
  history: 'M2.7 6.5A5.5 5.5 0 1 1 2.9 10M2.5 3v3.5H6M8 5v3.3l2.2 1.4',
  import: 'M8 10.7v-8M4.8 5.7 8 2.5l3.2 3.2M2.5 11v2.5h11V11',
  lens: 'M7 2.5a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9ZM10.3 10.3 14 14M5 6h4M5 8.2h2.5',
  newest: 'M2.5 8h8M7.5 4.8 10.7 8l-3.2 3.2M13.5 3.5v9',
  pause: 'M5.5 3.5v9M10.5 3.5v9',
  pick: 'M5.5 13.5h-3v-11h11v3M7.5 7.5l2.3 6.5 1.2-3 3-1.2Z',
  play: 'M5 3.2v9.6L12.5 8Z',
  redo: 'M10.5 3l3 3-3 3M13.5 6H6a3.5 3.5 0 0 0 0 7h3',
  reset: 'M13.3 6.5A5.5 5.5 0 1 0 13.1 10M13.5 3v3.5H10',
  save: 'M2.5 2.5h9l2 2v9h-11ZM5 2.5V6h5V2.5M5 13.5V9.5h6v4',
  search: 'M7 2.5a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9ZM10.3 10.3 14 14',
  settings:
    'M2 4.5h7M12 4.5h2M2 11.5h2M7 11.5h7M10.5 3a1.5 1.5 0 1 0 0 3 1.5 1.5 0 0 0 0-3ZM5.5 10a1.5 1.5 0 1 0 0 3 1.5 1.5 0 0 0 0-3Z',
  trash: 'M2.5 4.5h11M6 4.5v-2h4v2M4 4.5l.6 9h6.8l.6-9',
  undo: 'M5.5 3l-3 3 3 3M2.5 6H10a3.5 3.5 0 0 1 0 7H7',
  warning: 'M8 2.3 1.8 13.5h12.4ZM8 6.5v3.3M8 11.6v.1',
}

export type IconName = keyof typeof outlines

export function Icon({ name }: { name: IconName }): ReactNode {
  return (
    <svg className="icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={outlines[name]} />
    </svg>
  )
}
