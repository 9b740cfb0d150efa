import { createStore } from 'storelens'
import { persist } from 'storelens/persist'
import { dayFromNow, type Card, type Label } from './card.ts'

export interface Filter {
  search: string
  label: Label | null
}

/** How this tab looks at the board. None of it is undone or sent to other tabs. */
export const view = createStore('view', {
  state: {
    filter: { search: '', label: null } as Filter,
    editing: null as string | null,
    theme: 'system' as 'system' | 'light' | 'dark',
    compact: false,
    today: dayFromNow(0),
    /** Plants the three re-render faults that are marked "Fault" in the components. */
    faults: new URLSearchParams(location.search).has('faults'),
  },
  actions: {
    search(text: string) {
      this.filter.search = text
    },
    toggleLabel(label: Label) {
      this.filter.label = this.filter.label === label ? null : label
    },
    edit(id: string | null) {
      this.editing = id
    },
  },
})

persist(view, { paths: ['theme', 'compact'] })

view.watch('theme', (theme) => (document.documentElement.dataset.theme = theme), { immediate: true })

function followTheDay(): void {
  if (view.state.today !== dayFromNow(0)) view.set('today', dayFromNow(0))
}
// A timer that is set for midnight would be late after the computer has slept.
setInterval(followTheDay, 60_000)
document.addEventListener('visibilitychange', followTheDay)

export const passes = (card: Card | undefined, { search, label }: Filter): boolean =>
  !!card &&
  (!label || card.label === label) &&
  `${card.title} ${card.notes}`.toLowerCase().includes(search.trim().toLowerCase())
