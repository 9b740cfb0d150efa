'use client'

import Link from 'next/link'
import { useInput, useStore } from 'storelens/react'
import { volume } from '../stores/volume'
import { Wishes } from '../stores/wishes'

export function WishList() {
  const { store, saved, steps } = Wishes.useInstance()
  const { greeting, items } = useStore(store)
  const { status } = useStore(saved)
  const { canUndo } = useStore(steps)
  const { level, presses } = useStore(volume)
  return (
    <section>
      <h1>{greeting}</h1>
      <p id="items">{`${status}: ${items.join()}`}</p>
      <input id="note" aria-label="Note" {...useInput(store, 'note')} />
      <button id="wish" onClick={() => store.actions.add()}>
        Wish
      </button>
      <button id="undo" disabled={!canUndo} onClick={steps.undo}>
        Undo
      </button>
      <button id="volume" onClick={() => volume.actions.raise()}>
        {`${level} in ${presses}`}
      </button>
      <Link id="bo" href="/wishes?user=bo" prefetch={false}>
        Bo
      </Link>
    </section>
  )
}
