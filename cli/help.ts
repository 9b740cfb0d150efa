import { IMPORT_BYTES } from '../bridge/analysis/recordings/import.ts'

export const HELP = `Usage:
  storelens watch URL     Open a browser, and report when its window closes
  storelens run STEPS     Replay steps with the profile on, and report
  storelens report FILE   Report on a recording of up to ${IMPORT_BYTES / 1e6} MB
  storelens mcp           Serve run, report and explain to a coding agent

A report has the wasted renders, each with the line to change, and then the
interactions. STEPS is a JSON export of Chrome's Recorder, or a module with
\`export default async function (page, step) {}\`.

For watch, run and report:
  --json               Print the report alone, as JSON
  --format FORMAT      text, markdown or json
  --maps DIR           Source maps that the site does not serve

For run and report:
  --against OLD        Compare with a recording, or with the output of --json
  --tolerance PERCENT  How much a finding's renders may grow (default 0)
  --same-page          Fail if a text or a field differs after any step
  --fail-on-time       Let a finding that rests on time fail too

For watch and run:
  --out FILE           Write the recording
  --redact RULE        What never leaves the page; may be given several times
  --throttle N         Slow the processor N times
  --limit N            Commits that the log keeps (default 5000)

For run:
  --url URL            Open it before a module, or use its origin in a flow
  --repeat N           Replay N times, for the median and spread of times
  --headed             Show the browser

  -h, --help           Print this
  -v, --version        Print the version

The browser comes from CHROME_PATH, PATH or the usual places.

Exit status:
  0  The report was printed, and nothing is new or worse
  1  With --against: a finding is new or worse, or --same-page has failed
  2  A file, an argument, the browser or a step has failed; with --against,
     also when renders are missing that could hide a finding
`
