/** Reports what a listener threw, without stopping the listeners after it or failing the write that woke it. */
export function reportError(error: unknown): void {
  console.error(error)
}

export function attempt(job: () => unknown): void {
  try {
    job()
  } catch (error) {
    reportError(error)
  }
}
