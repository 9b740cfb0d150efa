/**
 * A text of the page as a Markdown code span, which keeps its backticks, brackets and spaces exactly. A span cannot
 * hold a line break, so one is spelt as in a string.
 */
export function codeSpan(text: string): string {
  const line = text.replaceAll('\n', '\\n').replaceAll('\r', '\\r') || '""'
  const longest = (line.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0)
  const fence = '`'.repeat(longest + 1)
  // A reader drops one space from each end, unless there is nothing else.
  const padding = longest || /^ .*[^ ].* $/s.test(line) ? ' ' : ''
  return fence + padding + line + padding + fence
}

/** Splits a sentence at its code spans. The parts at odd positions are what the spans hold. */
export function splitCodeSpans(sentence: string): string[] {
  const parts: string[] = []
  let end = 0
  for (const match of sentence.matchAll(/(?<!`)(`+)(?!`)(.+?)(?<!`)\1(?!`)/gs)) {
    const held = match[2]!
    parts.push(sentence.slice(end, match.index), /^ .*[^ ].* $/s.test(held) ? held.slice(1, -1) : held)
    end = match.index + match[0].length
  }
  return [...parts, sentence.slice(end)]
}
