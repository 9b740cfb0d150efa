/** A fault in the devtools must reach neither the app nor the other topics. */
export function quietly<Result>(run: () => Result): Result | undefined {
  try {
    return run()
  } catch {
    return undefined
  }
}
