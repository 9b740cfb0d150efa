import { execFile } from 'node:child_process'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { expect, onTestFinished, test, vi } from 'vitest'
import { findBrowser } from '../../scripts/chromium.js'

const browser = {
  title: 'Lynx',
  variable: 'LYNX_PATH',
  commands: ['lynx'],
  places: [],
  debianPackage: 'lynx',
  // Puppeteer knows no such browser, so nothing is fetched.
  download: 'lynx',
}

/** Makes PATH one new folder, whose only program is an `apt-get` that runs this script. */
function withAptGet(script: string) {
  const folder = mkdtempSync(join(tmpdir(), 'storelens-path-'))
  writeFileSync(join(folder, 'apt-get'), `#!/bin/sh\n${script}`, { mode: 0o755 })
  vi.stubEnv('PATH', folder)
  const said = vi.spyOn(console, 'error').mockImplementation(() => {})
  onTestFinished(() => {
    vi.unstubAllEnvs()
    said.mockRestore()
    rmSync(folder, { recursive: true })
  })
  return { folder, said }
}
const mayUseApt = process.platform === 'linux' && process.getuid?.() === 0

test.runIf(mayUseApt)(
  'a missing browser is installed, also after a failed update, and it says so once',
  async () => {
    const { folder, said } = withAptGet(
      'case "$*" in *install*lynx) /bin/cp "$0" "$PATH/lynx";; *) exit 100;; esac',
    )
    expect([await findBrowser(browser), await findBrowser(browser)]).toEqual(
      Array(2).fill(join(folder, 'lynx')),
    )
    expect(said.mock.calls).toEqual([[expect.stringContaining('Found no Lynx. Installing')]])
  },
)

test('if it cannot be installed, the error gives the reason of each way', async () => {
  withAptGet('echo "E: Unable to locate package lynx" >&2; exit 100')
  const reason = mayUseApt ? 'E: Unable to locate package lynx' : 'it needs Linux and root'
  await expect(findBrowser(browser)).rejects.toThrow(
    new RegExp(`set LYNX_PATH to its program.\n  apt-get: ${reason}\n  Puppeteer's download: .+`),
  )
})

test('the extension builds without a warning', { timeout: 120_000 }, async () => {
  const folder = mkdtempSync(join(tmpdir(), 'storelens-build-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  const built = await promisify(execFile)(process.execPath, ['scripts/build-extension.js', 'firefox', folder])
  expect(built.stdout + built.stderr).toBe('')
})
