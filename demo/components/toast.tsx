import { useEffect, useState } from 'react'
import { useEvent } from 'storelens/react'
import { notices } from '../stores/notices.ts'

const SHOWN_MS = 4000

export function Toast() {
  const [notice, setNotice] = useState<{ text: string; at: number } | null>(null)
  const show = (text: string): void => setNotice({ text, at: Date.now() })
  useEvent(notices, 'removed', ({ what }) => show(`Removed ${what}. You can undo that.`))
  useEvent(notices, 'overLimit', ({ column, limit }) =>
    show(`${column} is over its limit of ${limit} cards.`),
  )

  useEffect(() => {
    if (!notice) return
    const timer = setTimeout(() => setNotice(null), SHOWN_MS)
    return () => clearTimeout(timer)
  }, [notice])

  return <div role="status">{notice && <p className="toast">{notice.text}</p>}</div>
}
