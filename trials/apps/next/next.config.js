export default {
  productionBrowserSourceMaps: true,
  // The app is built in a folder of its own inside another project.
  turbopack: { root: import.meta.dirname },
  agentRules: false,
  experimental: { agentUpgrade: false },
}
