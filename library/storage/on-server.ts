/** Neither a page nor a worker. */
export const onServer = (): boolean => typeof window === 'undefined' && !('WorkerGlobalScope' in globalThis)
