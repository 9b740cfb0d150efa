/** A recording in which each click on "Add" renders Basket, and three rows for nothing. */
export function recording({
  clicks = 1,
  line = 31,
  file = 'src/Basket.tsx',
  name = 'Row',
  wasted = true,
} = {}) {
  const table = (rows: object[]) => ({ rows, omitted: 0 })
  const totals = { minified: false, renders: 0, mounts: 0, avoidable: 0, likely: 0, wastes: [] }
  const placed = (id: number, at: number) => ({
    id,
    place: { file, line: at, column: 9 },
    library: null,
    mapped: true,
  })
  const ids = Array.from({ length: clicks }, (_, click) => 10 + 2 * click)

  const basket = (trigger: number) => ({
    ...{ component: 1, name: 'Basket', key: null, avoidable: false, findings: [], values: [], trigger },
    causes: [{ kind: 'state', names: ['count'], hook: 0, at: 3 }],
  })
  const row = (trigger: number, key: string) => ({
    ...{ component: 2, name, key, above: 0, avoidable: true, values: [], trigger, element: 4 },
    causes: [{ kind: 'props', names: ['style'] }],
    findings: [{ fault: 'equal-prop', names: ['style'], likely: false }],
  })
  const commit = (trigger: number) => {
    const renders = [basket(trigger), ...(wasted ? ['a', 'b', 'c'] : []).map((key) => row(trigger, key))]
    const counts = { total: renders.length, avoidable: renders.length - 1, likely: 0 }
    return { id: trigger + 1, time: trigger, renders, checked: true, ...counts }
  }
  const flags = { paused: false, flashing: false, picking: false, guessing: false }

  return {
    format: 'storelens-recording',
    version: 1,
    tables: {
      components: table([
        { id: 1, name: 'Basket', ...totals },
        { id: 2, name, ...totals },
      ]),
      rawPlaces: table([
        { id: 3, kind: 'call' },
        { id: 4, kind: 'element' },
      ]),
      places: table([placed(3, 12), placed(4, line)]),
      renderStatus: table([{ id: 5, ...flags, react: 'found', unlisted: 0 }]),
      triggers: table(ids.map((id) => ({ id, event: 'click', target: 'button "Add"', time: id, ms: 24 }))),
      commits: table(ids.map(commit)),
    } as any,
    pages: [],
    replies: [],
  }
}
