import { isTooling } from './files.ts'
import { isWebAddress, VITE_CLIENT, viteImportsOf, withoutQuery } from '../../protocol/script-links.ts'
import { Script, type Surroundings } from './script.ts'
import type { Position } from './text.ts'

/** How webpack's `eval` devtools write a module: one string, on one line. */
const EVAL_CALL = /^eval\((?:__webpack_require__\.ts\()?(".*")\)+;?\r?$/gm
const SOURCE_URL = /\/\/# sourceURL=(\S+)/g
const AT_ONCE = 6
const DOCUMENT = /(?:\/|\.html?)$/

/** The modules that a script evaluates, under the addresses that they give themselves. */
function evaluatedIn(content: string): { address: string; text: string }[] {
  if (!content.includes('//# sourceURL=webpack')) return []
  return [...content.matchAll(EVAL_CALL)].flatMap(([, literal]) => {
    try {
      const text = JSON.parse(literal!) as string
      const address = [...text.slice(-2000).matchAll(SOURCE_URL)].at(-1)?.[1]
      return address ? { address, text } : []
    } catch {
      return []
    }
  })
}

/** The scripts of one page. Only those that it is told of, and the modules that these import, are ever loaded. */
export class PageScripts {
  private readonly listed = new Map<string, Script>()
  private readonly unlisted = new Map<string, Script>()
  /** By a script that has been read, the modules that it evaluates. */
  private readonly opened = new Map<Script, Script[]>()
  /** A hot update gives a module again, under the same address. */
  private readonly evaluated = new Map<string, Script[]>()
  /** The origins that the app's code is known to come from. */
  private readonly origins = new Set<string>()

  constructor(private readonly page: Surroundings) {}

  add(addresses: readonly string[]): void {
    const { load } = this.page
    for (const address of addresses) {
      if (!load || !isWebAddress(address) || this.listed.has(address)) continue
      this.listed.set(address, new Script(address, this.page, () => load(address, 'script')))
      if (address.endsWith(VITE_CLIENT))
        this.page.viteBase = new URL(address).pathname.slice(0, -VITE_CLIENT.length)
    }
  }

  private async open(script: Script): Promise<void> {
    const content = (await script.text())?.content ?? ''
    if (this.page.viteBase !== undefined) this.add(viteImportsOf(script.address, content))
    const modules = evaluatedIn(content).map(({ address, text }) => {
      const module = new Script(address, this.page, async () => ({ text }))
      const key = withoutQuery(address)
      this.evaluated.set(key, [module, ...(this.evaluated.get(key) ?? [])])
      return module
    })
    this.opened.set(script, modules)
    await this.page.pause()
  }

  /** Reads the listed scripts that `wanted` picks, and gives them with the modules that they evaluate, oldest first. */
  private async read(wanted: (script: Script) => boolean): Promise<Script[]> {
    const picked = () =>
      [...this.listed.values()].filter((script) => wanted(script) && !isTooling(script.address))
    for (;;) {
      const waiting = picked().filter((script) => !this.opened.has(script))
      if (!waiting.length) break
      for (const [index, script] of waiting.entries()) {
        for (const next of waiting.slice(index, index + AT_ONCE)) void next.text()
        await this.open(script)
      }
    }
    return picked().flatMap((script) => [script, ...this.opened.get(script)!])
  }

  /** Stacks tell where the app's scripts come from, so that those of advertisers and the like need not be read. */
  noticeOrigin(address: string): void {
    if (this.listed.has(address)) this.origins.add(originOf(address))
  }

  /** The scripts from where the app's are known to come, and with `all` the others too. */
  async searchable(all = false): Promise<Script[]> {
    const [first] = this.listed.keys()
    const isLikely = ({ address }: Script): boolean =>
      this.origins.has(originOf(address)) || originOf(address) === originOf(first!)
    return this.read((script) => all || isLikely(script))
  }

  /** The browser lists a module by the address that was asked for, and names its frames by the one that answered. */
  private async redirectedTo(address: string): Promise<Script | undefined> {
    const path = withoutQuery(address)
    if (!isWebAddress(address) || DOCUMENT.test(path)) return
    const [first] = this.listed.keys()
    const scripts = await this.read((script) =>
      [address, first!].map(originOf).includes(originOf(script.address)),
    )
    return scripts.find(({ redirectedTo }) => redirectedTo === path)
  }

  /** The script of a frame. */
  async at(address: string, position: Position): Promise<Script> {
    if (!this.listed.has(address) && (address.startsWith('webpack') || this.page.viteBase !== undefined))
      await this.searchable()
    const listed = this.listed.get(address) ?? (await this.redirectedTo(address))
    if (listed) return listed
    const versions = this.evaluated.get(withoutQuery(address)) ?? []
    for (const module of versions) if ((await module.text())!.isBoundary(position)) return module
    if (!this.unlisted.has(address)) this.unlisted.set(address, new Script(address, this.page))
    return versions[0] ?? this.unlisted.get(address)!
  }
}

const originOf = (address: string): string => address.split('/', 3).join('/')
