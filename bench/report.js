/** Interpolated, or with three rounds the lower quartile would always be the median. */
function quantile(values, share) {
  const sorted = values.toSorted((a, b) => a - b)
  const rank = (sorted.length - 1) * share
  const [below, above] = [sorted[Math.floor(rank)], sorted[Math.ceil(rank)]]
  return below === above ? below : below + (above - below) * (rank % 1)
}

const figure = (value) => Number(value.toPrecision(3)).toLocaleString('en-US', { maximumFractionDigits: 6 })

/** A result as text: each entrant's median, and the first one's ratio to it with the quartiles over the rounds. */
export function formatResult({ work, unit, samples, limits = {}, floors = {} }) {
  const entrants = Object.entries(samples)
  const [[judged, own]] = entrants
  const width = Math.max(...entrants.map(([name]) => name.length))
  const lines = entrants.map(([name, values]) => {
    const line = `  ${name.padEnd(width)}  ${`${figure(quantile(values, 0.5))} ${unit}`.padStart(14)}`
    if (name === judged) return line
    const ratios = values.map((value, round) => own[round] / value)
    const [low, median, high] = [0.25, 0.5, 0.75].map((share) => quantile(ratios, share))
    const verdict = (sign, bound, met) => `  target ${sign} ${figure(bound)}: ${met ? 'met' : 'MISSED'}`
    const target =
      name in limits
        ? verdict('≤', limits[name], median <= limits[name])
        : name in floors
          ? verdict('≥', floors[name], median >= floors[name])
          : ''
    return `${line}  ratio ${figure(median)} (${figure(low)}–${figure(high)})${target}`
  })
  return [work, ...lines].join('\n')
}
