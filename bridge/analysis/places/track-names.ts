import type { Client } from '../../protocol/client.ts'
import type { ResolvedPlace } from './types.ts'

/**
 * The page reads no source maps, so it is told the names and lines for its track in Chrome's Performance panel.
 * `earlier` are the rows that it has been told of.
 */
export async function nameTrack(
  page: { commands: readonly string[]; request: Client['request'] },
  rows: readonly ResolvedPlace[],
  earlier: readonly ResolvedPlace[] = [],
): Promise<void> {
  const wasMapped = new Map(earlier.map(({ id, mapped }) => [id, mapped]))
  const places = rows
    .filter(({ id, mapped }) => wasMapped.get(id) !== mapped)
    .map(({ id, name, place }) => ({ id, name, line: place ? `${place.file}:${place.line}` : undefined }))
  // A page that has gone has no track to name.
  if (places.length && page.commands.includes('track.name'))
    await page.request('track.name', { places }).catch(() => {})
}
