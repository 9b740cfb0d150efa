import { useEffect, useState } from 'react'
import { useSource } from '../model/hooks.ts'

/** A new line in a map that has been read takes a moment only, which is not worth a notice. */
const NOTICEABLE_MS = 500

/** Whether lines and names may still change, because source maps are being read. */
export const useReadingMaps = (): boolean => useSource((source) => !!source?.readingMaps)

/** The same, once it has lasted long enough to say so. */
export function useWaitingForMaps(): boolean {
  const reading = useReadingMaps()
  const [hasLasted, setHasLasted] = useState(false)
  useEffect(() => {
    if (!reading) return
    const timer = setTimeout(() => setHasLasted(true), NOTICEABLE_MS)
    return () => {
      clearTimeout(timer)
      setHasLasted(false)
    }
  }, [reading])
  return reading && hasLasted
}
