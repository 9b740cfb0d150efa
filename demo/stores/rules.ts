import { is, matcher, not, oneOf, range } from 'storelens/match'
import { dayFromNow, labels, type Card, type Label } from './card.ts'

interface Standing {
  label: Label
  urgent: boolean
  done: boolean
  daysLeft: number | null
}

export interface Badge {
  text: string
  tone: 'alarm' | 'warning' | 'calm'
}

/** The one thing that a card should say about its deadline or its urgency. */
export const badge = matcher<Standing, Badge | null>('badge')
  .add('done', { done: true }, () => null)
  .add('overdue', { daysLeft: range('(,0)') }, () => ({ text: 'Overdue', tone: 'alarm' }))
  .add('urgent bug', { label: 'bug', urgent: true }, () => ({ text: 'Fix first', tone: 'alarm' }))
  .add('due today', { daysLeft: 0 }, () => ({ text: 'Due today', tone: 'warning' }))
  .add('urgent', { urgent: true }, () => ({ text: 'Urgent', tone: 'warning' }))
  .add('due tomorrow', { daysLeft: 1 }, () => ({ text: 'Due tomorrow', tone: 'warning' }))
  .add('due later', { daysLeft: is.number }, ({ daysLeft }) => ({
    text: `${daysLeft} days left`,
    tone: 'calm',
  }))
  .otherwise(() => null)

/** What one word of a new card's text does to the card: `Mend the footer #bug ! tomorrow`. */
export const shorthand = matcher<string, Partial<Card>, Card>('shorthand')
  .add('label', oneOf(...labels.map((label) => `#${label}`)), (word) => ({ label: word.slice(1) as Label }))
  .add('urgent', /^!+$/, () => ({ urgent: true }))
  .add('due', oneOf('today', 'tomorrow'), (word) => ({ due: dayFromNow(word === 'today' ? 0 : 1) }))
  .add('title', not(''), (word, card) => ({ title: `${card.title} ${word}`.trim() }))
