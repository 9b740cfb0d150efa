import { ValueBank } from './value-bank.ts'
import { questionsAbout } from './questions.ts'
import type { Answering, Recorded, Reply } from './answer-offline.ts'
import { toFile } from './format.ts'

/** Characters of JSON for the values in the tables, and then for those that views fetch on demand. */
const VALUE_BUDGET = 60_000_000
const ON_DEMAND_BUDGET = 10_000_000
const QUESTIONS_AT_ONCE = 20

type Source = Answering & Pick<Recorded, 'tables' | 'testerNote'>

/** Fetches all that the panel shows of a source. `cutShort` counts the values that it got only in part. */
export async function collectRecording(source: Source): Promise<Recorded & { cutShort: number }> {
  const { tables, request, testerNote } = source
  const questions = questionsAbout(tables).filter(({ command }) => source.commands.includes(command))
  const replies: Reply[] = []
  let replyLength = 0
  // The questions go first: the page's log moves on while the values are collected.
  for (let from = 0; from < questions.length && replyLength < ON_DEMAND_BUDGET; from += QUESTIONS_AT_ONCE) {
    const asked = questions.slice(from, from + QUESTIONS_AT_ONCE)
    const outcomes = await Promise.allSettled(asked.map(({ command, input }) => request(command, input)))
    outcomes.forEach((outcome, index) => {
      if (outcome.status === 'rejected') return
      replies.push({ ...asked[index]!, output: outcome.value })
      replyLength += JSON.stringify(replies.at(-1)).length
    })
  }

  const bank = new ValueBank()
  bank.notice(tables)
  await bank.fill(request, VALUE_BUDGET)
  bank.notice(replies)
  await bank.fill(request, bank.length + ON_DEMAND_BUDGET)
  return { tables, pages: bank.pages, replies, testerNote, cutShort: bank.missing().length }
}

/** The same as the text of a file. */
export async function exportRecording(source: Source): Promise<{ text: string; cutShort: number }> {
  const recorded = await collectRecording(source)
  return { text: JSON.stringify(toFile(recorded)), cutShort: recorded.cutShort }
}
