import type { Row } from '../../protocol/topics.ts'

/** Most browsers name those that they descend from as well, so the order counts. */
const BROWSERS: [name: string, version: RegExp][] = [
  ['Edge', /\bEdg\w*\/(\d+)/],
  ['Opera', /\bOPR\/(\d+)/],
  ['Samsung Internet', /\bSamsungBrowser\/(\d+)/],
  ['Firefox', /\b(?:Firefox|FxiOS)\/(\d+)/],
  ['Chrome', /(?:Chrome|CriOS)\/(\d+)/],
  ['Safari', /\bVersion\/(\d+(?:\.\d+)?)\S* (?:Mobile\S* )?Safari/],
]
const SYSTEMS = Object.entries({
  iOS: /iPhone|iPad/,
  Android: /Android/,
  ChromeOS: /CrOS/,
  Windows: /Windows/,
  macOS: /Macintosh/,
  Linux: /Linux/,
})

/** `Chrome 156 on Linux`. A user agent that is not known is given whole. */
export function describeBrowser(userAgent: string): string {
  const browser = BROWSERS.find(([, version]) => version.test(userAgent))
  if (!browser) return userAgent
  const system = SYSTEMS.find(([, sign]) => sign.test(userAgent))?.[0]
  return `${browser[0]} ${browser[1].exec(userAgent)![1]}${system ? ` on ${system}` : ''}`
}

/** `1366 × 768`, and `at 2×` after it on a dense screen. */
export function describeViewport({
  width,
  height,
  pixelRatio,
}: NonNullable<Row<'status'>['viewport']>): string {
  return `${width} × ${height}${pixelRatio === 1 ? '' : ` at ${Number(pixelRatio.toFixed(2))}×`}`
}
