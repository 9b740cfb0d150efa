export default {
  // Always a string, so that the bundler can decide the condition in instrumentation-client.js.
  env: { STORELENS_PANEL: process.env.APP_ENV === 'staging' ? 'on' : 'off' },
  // The trial keeps several builds side by side.
  distDir: process.env.DIST_DIR ?? '.next',
  productionBrowserSourceMaps: true,
  // The app is built in a folder of its own inside another project.
  turbopack: { root: import.meta.dirname },
  agentRules: false,
  experimental: { agentUpgrade: false },
}
