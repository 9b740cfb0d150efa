/** One end of a channel between two parts of ours, such as the panel and its worker. No page can write to it. */
export interface Endpoint {
  send(message: unknown): void
  listen(listener: (message: unknown) => void): void
}

type Functions<Named> = { [Name in keyof Named]: (...args: never[]) => unknown }

export interface RemoteCalls<Remote extends Functions<Remote>> {
  call<Name extends keyof Remote>(
    name: Name,
    ...args: Parameters<Remote[Name]>
  ): Promise<Awaited<ReturnType<Remote[Name]>>>
  /** Rejects the calls that wait, and all later ones. */
  end(cause: string): void
}

type Message = { id: number; name?: string; args?: never[]; result?: unknown; error?: string }

/** Lets each end of a channel call the other's functions. */
export function remoteCalls<Remote extends Functions<Remote>>(
  endpoint: Endpoint,
  own: object = {},
): RemoteCalls<Remote> {
  const waiting = new Map<number, (reply: Message) => void>()
  let lastId = 0
  let ended: string | undefined

  endpoint.listen(async (message) => {
    const { id, name, args = [] } = message as Message
    if (name === undefined) return waiting.get(id)?.(message as Message)
    try {
      endpoint.send({ id, result: await (own as Functions<Record<string, 0>>)[name]!(...args) })
    } catch (error) {
      endpoint.send({ id, error: (error as Error).message })
    }
  })

  return {
    call: (name, ...args) =>
      new Promise((resolve, reject) => {
        if (ended) throw new Error(ended)
        const id = ++lastId
        waiting.set(id, ({ result, error }) => {
          waiting.delete(id)
          if (error === undefined) resolve(result as never)
          else reject(new Error(error))
        })
        endpoint.send({ id, name, args })
      }),
    end(cause) {
      ended = cause
      for (const [id, settle] of waiting) settle({ id, error: cause })
    },
  }
}
