/** An address, and its query or fragment up to the line and column that a frame of a stack adds. */
const ADDRESS = /(\b[a-z][\w+.-]{0,30}:\/\/[^\s?#]*)(?:([?#]\S*?)(?=:\d+:\d+\)*(?:,\s|$)|\s|$))?/gim
const CREDENTIALS = /(?<=:\/\/)[^/]*@/
const SCRIPT = /\.(?:[cm]?[jt]sx?|vue|svelte|mdx?|astro)$/i
/** What bundlers and hosts add to tell the versions of a script apart. The right version needs it. */
const VERSION = /^(?:(?:t|v|ts|ver|dpl)=[\w.-]{1,40}|import|tsr-split=[\w-]+)$/

/**
 * A stack, or an address, without queries, fragments and passwords, which is where an address keeps its tokens. Only a
 * script keeps its version, and not if the page's own query has the same words.
 */
export function withoutQueries(text: string): string {
  const pageQuery = globalThis.location?.search.slice(1).split('&') ?? []
  return text.replace(ADDRESS, (_, address: string, rest: string = '') => {
    const query = SCRIPT.test(address) ? rest.replace(/#.*/, '').slice(1).split('&') : []
    const kept = query.filter((part) => VERSION.test(part) && !pageQuery.includes(part)).join('&')
    return address.replace(CREDENTIALS, '') + (kept && `?${kept}`)
  })
}
