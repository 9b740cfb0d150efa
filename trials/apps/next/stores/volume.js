import { createStore, effect } from 'storelens'
import { persist } from 'storelens/persist'
import { sync } from 'storelens/sync'

export const volume = createStore('volume', {
  hot: true,
  state: { level: 0, presses: 0 },
  actions: {
    raise() {
      this.level += 1
      this.presses++
    },
  },
})

persist(volume, { paths: ['level'], onError: console.error })
sync(volume, { paths: ['level'] })
effect(() => {
  const { level } = volume.state
  if (typeof window !== 'undefined') (window.levelsSeen ??= []).push(level)
})
