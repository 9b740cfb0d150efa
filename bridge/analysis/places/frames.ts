import type { StackFrame } from '../../protocol/stacks.ts'
import type { Located, Locator } from './locator.ts'
import { parseStack } from './stack.ts'

/** A map does not say which function a position is in, but the source does. */
function enclosingName({ source, place }: Located): string | undefined {
  const at = source?.text?.offsetOf(place)
  if (at === undefined) return
  return source!.outline?.definitions.findLast(({ start, end }) => start <= at && at < end)?.name
}

/** A whole stack through the source maps, without the frames of extensions and bundlers. */
export async function mapFrames(stack: string, locator: Locator): Promise<StackFrame[]> {
  const frames: StackFrame[] = []
  for (const frame of parseStack(stack)) {
    locator.scripts.noticeOrigin(frame.file)
    const found = await locator.frame(frame)
    if (found.owner === 'tooling') continue
    const name = found.owner === 'app' && found.source?.outline ? (enclosingName(found) ?? '') : frame.name
    frames.push({ name, place: found.place, library: found.library, mapped: !!found.source })
  }
  return frames
}
