/** What a development build of React calls a component from. */
const CALLERS = /\b(renderWithHooks|finishClassComponent|updateClassComponent)/
const BOTTOM_FRAME = /react.stack.bottom.frame/
const FUNCTION_NAME = /^\s*at ([\w$]+)(?:\.render)? \(|^([\w$]+)@/

/** The component that was rendering when a stack was taken, if the stack tells. */
export function renderingComponent(stack: string): string | undefined {
  const frames = stack.split('\n').filter((frame) => !BOTTOM_FRAME.test(frame))
  const frame = frames[frames.findIndex((one) => CALLERS.test(one)) - 1]
  const [, chromium, firefox] = FUNCTION_NAME.exec(frame ?? '') ?? []
  return chromium ?? firefox
}
