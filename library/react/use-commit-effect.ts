import { useEffect, useLayoutEffect } from 'react'

export const onServer = typeof window === 'undefined'

/** A layout effect, of which React 18 does not warn on a server. */
export const useCommitEffect = onServer ? useEffect : useLayoutEffect
