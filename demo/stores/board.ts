import { createStore, trackActions } from 'storelens'
import { persist } from 'storelens/persist'
import { sync } from 'storelens/sync'
import { undoable } from 'storelens/undo'
import { newCard, type Card, type Column } from './card.ts'
import { notices } from './notices.ts'
import { shorthand } from './rules.ts'
import { sampleBoard } from './sample.ts'

function takeOut(columns: Column[], id: string): void {
  const column = columns.find(({ cardIds }) => cardIds.includes(id))
  column?.cardIds.splice(column.cardIds.indexOf(id), 1)
}

export const board = createStore('board', {
  state: sampleBoard,
  computed: {
    total(): number {
      return Object.keys(this.cards).length
    },
    done(): number {
      return this.columns.at(-1)!.cardIds.length
    },
  },
  actions: {
    add(column: number, text: string) {
      const card = newCard({})
      for (const word of text.split(/\s+/)) Object.assign(card, shorthand.match(word, card))
      card.title ||= text.trim()
      const id = Math.random().toString(36).slice(2, 8).padStart(7, 'c')
      this.cards[id] = card
      this.columns[column]!.cardIds.push(id)
    },
    edit(id: string, fields: Partial<Card>) {
      const card = this.cards[id]
      if (card) Object.assign(card, fields)
    },
    /** Puts a card before another one, or at the end of the column. */
    move(id: string, column: number, beforeId?: string) {
      const target = this.columns[column]
      if (!target || !this.cards[id] || id === beforeId) return
      takeOut(this.columns, id)
      const { cardIds, limit, title } = target
      const before = beforeId ? cardIds.indexOf(beforeId) : -1
      cardIds.splice(before < 0 ? cardIds.length : before, 0, id)
      if (limit && cardIds.length > limit) notices.emit('overLimit', { column: title, limit })
    },
    remove(id: string) {
      const card = this.cards[id]
      if (!card) return
      notices.emit('removed', { what: `“${card.title}”` })
      takeOut(this.columns, id)
      delete this.cards[id]
    },
    clearDone() {
      for (const id of this.columns.at(-1)!.cardIds.splice(0)) delete this.cards[id]
      notices.emit('removed', { what: 'the finished cards' })
    },
    async addChecklist() {
      const { releaseChecklist } = await import('./checklist.ts')
      for (const text of releaseChecklist) this.add(0, text)
    },
  },
})

export const saved = persist(board)
sync(board)
/** In sessionStorage, each tab keeps its own steps across a reload. */
export const steps = undoable(board, { persist: { storage: sessionStorage } })
export const progress = trackActions(board)
