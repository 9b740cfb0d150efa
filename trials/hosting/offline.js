// Loaded into Next.js's servers. `next dev` asks npm for its newest version, and no setting turns that off.
const { fetch } = globalThis

globalThis.fetch = async (resource, options) => {
  const { hostname } = new URL(resource instanceof Request ? resource.url : resource)
  if (hostname && hostname !== 'localhost' && hostname !== '127.0.0.1') {
    throw new TypeError(`The trials use no network, so ${hostname} was not asked.`)
  }
  return fetch(resource, options)
}
