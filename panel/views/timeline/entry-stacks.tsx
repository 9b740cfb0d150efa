import { useEffect, useState, type ReactNode } from 'react'
import type { StackFrame } from '../../../bridge/protocol/stacks.ts'
import { isBranch, type Value } from '../../../bridge/protocol/value.ts'
import { useCopy, useModel, useRow, useSource } from '../../model/hooks.ts'
import { placesOf } from '../../places/panel-places.ts'
import { PlacesNote } from '../../places/places-note.tsx'
import { StackFrames, stackText } from '../../places/stack-frames.tsx'
import { Button, Section, ValueTree } from '../../widgets/index.ts'

function CopyStack({ text }: { text: string }): ReactNode {
  const copy = useCopy()
  return <Button icon="copy" label="Copy the stack" onClick={() => copy(text, 'the stack')} />
}

/** What a failed action threw, and where. */
export function EntryError({ entry, error }: { entry: number; error: Value }): ReactNode {
  const frames = useRow('errorStacks', entry)?.frames ?? []
  const heading = (isBranch(error) && error.text) || 'Error'
  return (
    <Section
      title="Error"
      actions={frames.length > 0 && <CopyStack text={`${heading}\n${stackText(frames)}`} />}
      flush
    >
      <ValueTree label="Error" roots={[{ name: 'thrown', value: error }]} openDepth={frames.length ? 0 : 1} />
      {frames.length > 0 && <StackFrames key={entry} frames={frames} />}
      {!frames.some(({ mapped }) => mapped) && <PlacesNote />}
    </Section>
  )
}

/** Every action may have a call stack, so only the one on show is mapped. That needs the running page. */
function useMappedFrames(stack: string): StackFrame[] | undefined {
  const model = useModel()
  const key = useSource((source) => (source?.kind === 'live' ? source.key : undefined))
  const [mapped, setMapped] = useState<{ stack: string; frames: StackFrame[] }>()
  useEffect(() => {
    const source = model.getState().sources.find((other) => other.key === key)
    if (!source) return
    placesOf(model, source)
      ?.frames(stack)
      .then(
        (frames) => setMapped({ stack, frames }),
        () => {},
      )
  }, [model, key, stack])
  return mapped?.stack === stack && mapped.frames.some((frame) => frame.mapped) ? mapped.frames : undefined
}

export function CallStack({ stack }: { stack: string }): ReactNode {
  const frames = useMappedFrames(stack)
  return (
    <Section
      title="Call stack"
      actions={<CopyStack text={frames ? stackText(frames) : stack} />}
      flush={!!frames}
    >
      {frames ? (
        <StackFrames key={stack} frames={frames} />
      ) : (
        <pre className="entry-stack">{stack.replace(/^\s*at /gm, '').trim()}</pre>
      )}
    </Section>
  )
}
