import { useEffect, useRef, useState } from 'react'

/** Follows a value, changing at most once in `ms`. For questions that cost the page more than a batch does. */
export function useThrottled<T>(value: T, ms: number): T {
  const [held, setHeld] = useState(value)
  const changedAt = useRef(-Infinity)
  useEffect(() => {
    if (Object.is(value, held)) return
    const wait = Math.max(0, changedAt.current + ms - performance.now())
    const timer = setTimeout(() => {
      changedAt.current = performance.now()
      setHeld(value)
    }, wait)
    return () => clearTimeout(timer)
  }, [value, held, ms])
  return held
}
