import { readFileSync, statSync } from 'node:fs'
import { dirname, relative, resolve } from 'node:path'
import ts from 'typescript'

/** By file: what it imported when it was last read. An editor keeps the linter running. */
const known = new Map()

/** The project's files that a text imports, types included, each with the offset of its name. */
const importsIn = (text, file) =>
  ts
    .preProcessFile(text)
    .importedFiles.filter(({ fileName }) => /^\..*\.[jt]sx?$/.test(fileName))
    .map(({ fileName, pos }) => ({ file: resolve(dirname(file), fileName), pos }))

function importsOf(file) {
  const changed = statSync(file, { throwIfNoEntry: false })?.mtimeMs
  if (changed === undefined) return []
  if (known.get(file)?.changed !== changed)
    known.set(file, { changed, imports: importsIn(readFileSync(file, 'utf8'), file) })
  return known.get(file).imports
}

/** A shortest chain of imports from one file to another, leaving out those known not to lead there. */
function chainOf(from, to, dead) {
  const chains = new Map(dead.has(from) ? [] : [[from, [from]]])
  for (const [file, chain] of chains) {
    if (file === to) return chain
    for (const next of importsOf(file))
      if (!chains.has(next.file) && !dead.has(next.file)) chains.set(next.file, [...chain, next.file])
  }
  for (const file of chains.keys()) dead.add(file)
}

/** Refuses a circle of imports. Unlike the published rules, it follows `import type` too. */
export const noCircles = {
  meta: { type: 'problem', messages: { circle: 'This import leads back here: {{chain}}.' } },
  create: (context) => ({
    Program() {
      const { filename, sourceCode, cwd } = context
      const dead = new Set()
      for (const { file, pos } of importsIn(sourceCode.text, filename)) {
        const chain = chainOf(file, filename, dead)?.map((step) => relative(cwd, step))
        if (!chain) continue
        context.report({
          loc: sourceCode.getLocFromIndex(pos),
          messageId: 'circle',
          data: { chain: chain.join(' → ') },
        })
      }
    },
  }),
}
