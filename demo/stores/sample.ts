import { dayFromNow, newCard, type Board } from './card.ts'

export const sampleBoard = (): Board => ({
  columns: [
    { id: 'todo', title: 'To do', limit: null, cardIds: ['search', 'contrast', 'icons'] },
    { id: 'doing', title: 'In progress', limit: 3, cardIds: ['checkout', 'offline'] },
    { id: 'review', title: 'Review', limit: 2, cardIds: ['images'] },
    { id: 'done', title: 'Done', limit: null, cardIds: ['signin', 'node'] },
  ],
  cards: {
    search: newCard({ title: 'Search past orders', notes: 'By product name and by order number.' }),
    contrast: newCard({ title: 'Raise the contrast of form hints', label: 'design', due: dayFromNow(2) }),
    icons: newCard({ title: 'Remove unused icons', label: 'chore', due: dayFromNow(12) }),
    checkout: newCard({
      title: 'Checkout charges shipping twice',
      notes: 'Only after going back from the payment step.',
      label: 'bug',
      urgent: true,
    }),
    offline: newCard({ title: 'Keep the basket while offline', due: dayFromNow(0) }),
    images: newCard({ title: 'Product images jump while loading', label: 'bug', due: dayFromNow(-1) }),
    signin: newCard({ title: 'Sign in with a passkey' }),
    node: newCard({ title: 'Update the build tools', label: 'chore' }),
  },
})
