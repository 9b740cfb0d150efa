/** A query or a fragment, up to the line and column that a frame of a stack adds. */
const ADDRESS_END = /(\b[a-z][\w+.-]*:\/\/[^\s?#]*)([?#]\S*?)(?=:\d+:\d+\)?(?:,|$)|\s|$)/gim
/** What bundlers and hosts add to tell the versions of a script apart. The right version needs it. */
const VERSION = /^(?:(?:t|v|ts|ver|dpl)=[\w.-]{1,40}|import|tsr-split=[\w-]+)$/

/**
 * A stack, or a script's address, without queries and fragments, which is where an address keeps its tokens. The page's
 * own address loses all of them, and a script's keeps its version.
 */
export function withoutQueries(text: string): string {
  const page = globalThis.location?.href.replace(/[?#].*/, '')
  const pageQuery = globalThis.location?.search
  return text.replace(ADDRESS_END, (_, address: string, rest: string) => {
    const query = rest.replace(/#.*/, '')
    const isPage = address === page || query === pageQuery
    const kept = isPage
      ? []
      : query
          .slice(1)
          .split('&')
          .filter((part) => VERSION.test(part))
    return kept.length ? `${address}?${kept.join('&')}` : address
  })
}
