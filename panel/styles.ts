import theme from './theme.css?inline'

const sheets = import.meta.glob<string>(['./{widgets,values,shell,places}/*.css'], {
  query: '?inline',
  import: 'default',
  eager: true,
})
const viewSheets = import.meta.glob<string>('./views/**/*.css', {
  query: '?inline',
  import: 'default',
  eager: true,
})

/** The views come last, so that they can refine a widget. */
export const panelCss: string = [theme, ...Object.values(sheets), ...Object.values(viewSheets)].join('\n')
