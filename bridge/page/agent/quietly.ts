/** Neither a fault in the devtools nor a throw of code that only we have run may reach the app, or the other topics. */
export function quietly<Result>(run: () => Result): Result | undefined {
  try {
    return run()
  } catch {
    return undefined
  }
}
