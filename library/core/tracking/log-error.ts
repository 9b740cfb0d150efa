/** Reports what a listener threw, without stopping the listeners after it or failing the write that woke it. */
export function logError(error: unknown): void {
  console.error(error)
}

export function runLogged(job: () => unknown): void {
  try {
    job()
  } catch (error) {
    logError(error)
  }
}
