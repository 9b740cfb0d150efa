/**
 * Pairs the elements of two lists that have the same identity and keep their order, as many as can be.
 * Gives `[index in before, index in after]`, rising.
 */
export function align(before: readonly unknown[], after: readonly unknown[]): [number, number][] {
  const places = new Map<unknown, number[]>()
  for (let index = before.length; index--;) {
    const list = places.get(before[index])
    if (list) list.push(index)
    else places.set(before[index], [index])
  }

  // The longest rising run of old places: `ends[n]` is the lowest end of a run of n + 1 pairs.
  interface Link {
    pair: [number, number]
    earlier?: Link
  }
  const ends: Link[] = []
  after.forEach((identity, index) => {
    const place = places.get(identity)?.pop()
    if (place === undefined) return
    let [low, high] = [0, ends.length]
    while (low < high) {
      const middle = (low + high) >> 1
      if (ends[middle]!.pair[0] < place) low = middle + 1
      else high = middle
    }
    ends[low] = { pair: [place, index], earlier: ends[low - 1] }
  })

  const pairs: [number, number][] = []
  for (let link = ends.at(-1); link; link = link.earlier) pairs.push(link.pair)
  return pairs.reverse()
}
