type AddListener = EventTarget['addEventListener']
const KEY = 'addEventListener'

/**
 * Tells of each listener that is about to be added to a node, until the returned function is called. It shadows the
 * method on `Node.prototype`, and so leaves alone the one on `EventTarget`, which error allTopics and zones wrap.
 */
export function shadowListening(nodes: object, onListen: (node: object, type: string) => void): () => void {
  const shadowed = Object.getOwnPropertyDescriptor(nodes, KEY)
  const inherited = Object.getPrototypeOf(nodes) as EventTarget
  const first = (nodes as EventTarget)[KEY]
  /** The call that is being passed on. */
  let busy: { node: unknown; type: string } | undefined
  let stopped = false

  function addEventListener(this: object, ...args: Parameters<AddListener>): void {
    const [type] = args
    // A later script may have taken this for the browser's own, and put its wrapper of it on `EventTarget`.
    const cameBack = busy?.node === this && busy?.type === type
    const cameByShadow = Object.hasOwn(nodes, KEY) && Object.prototype.isPrototypeOf.call(nodes, this)
    if (cameBack || !cameByShadow) return Reflect.apply(first, this, args)
    const outer = busy
    try {
      if (stopped) unshadow()
      else onListen(this, type)
    } catch {
      // The app goes on, and we miss one root.
    }
    busy = { node: this, type }
    try {
      return Reflect.apply(shadowed ? first : inherited[KEY], this, args)
    } finally {
      busy = outer
    }
  }

  /** Under another script's wrapper it has to stay, until that script puts it back. */
  function unshadow(): void {
    stopped = true
    if (Object.getOwnPropertyDescriptor(nodes, KEY)?.value !== addEventListener) return
    if (shadowed) Reflect.defineProperty(nodes, KEY, shadowed)
    else Reflect.deleteProperty(nodes, KEY)
  }

  // A page that has frozen its prototypes refuses this.
  Reflect.defineProperty(nodes, KEY, { configurable: true, writable: true, value: addEventListener })
  return unshadow
}
