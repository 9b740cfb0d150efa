export const labels = ['feature', 'bug', 'design', 'chore'] as const
export type Label = (typeof labels)[number]

export interface Card {
  title: string
  notes: string
  label: Label
  urgent: boolean
  /** A day as `2030-01-31`, or `''`. */
  due: string
}

export interface Column {
  id: string
  title: string
  /** How many cards the column should hold at most. */
  limit: number | null
  cardIds: string[]
}

export interface Board {
  columns: Column[]
  cards: Record<string, Card>
}

export const newCard = (fields: Partial<Card>): Card => ({
  title: '',
  notes: '',
  label: 'feature',
  urgent: false,
  due: '',
  ...fields,
})

const DAY = 86_400_000

/** The local day that lies this many days ahead. */
export function dayFromNow(days: number): string {
  const now = new Date()
  return new Date(Date.UTC(now.getFullYear(), now.getMonth(), now.getDate() + days))
    .toISOString()
    .slice(0, 10)
}

export const daysBetween = (from: string, to: string): number => (Date.parse(to) - Date.parse(from)) / DAY
