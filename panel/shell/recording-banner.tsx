import type { ReactNode } from 'react'
import { describeBrowser, describeViewport } from '../../bridge/analysis/recordings/browser-name.ts'
import { useModel, useSource, useStatus, useTable } from '../model/hooks.ts'
import { closeRecording } from '../model/recording-files.ts'
import { Button, formatCount, ViewLink } from '../widgets/index.ts'

/** What an open recording is of, what the tester says about it, and the way to what failed in it. */
export function RecordingBanner(): ReactNode {
  const model = useModel()
  const [fileName, testerNote] = [useSource((s) => s?.fileName), useSource((s) => s?.testerNote)]
  const status = useStatus()
  const failed = useTable('timeline').filter((entry) => entry.status === 'failed')
  // An asynchronous action has an entry for each run of writes.
  const failures = new Set(failed.map(({ id, callId }) => callId ?? `entry ${id}`)).size
  return (
    <div className="notice recording" data-tone="accent">
      <div>
        <p className="inline">
          <span className="clip">
            <span className="strong">Recording</span> {fileName}
          </span>
          {status && <span className="clip">{status.url}</span>}
          {status?.browser && (
            <span className="clip" title={status.browser}>
              {describeBrowser(status.browser)}
            </span>
          )}
          {status?.viewport && (
            <span title="The size of the window">{describeViewport(status.viewport)}</span>
          )}
          {failures > 0 && (
            <ViewLink
              view="timeline"
              focus={{ selected: failed[0]!.id }}
              title="Show the first in the Timeline"
            >
              <span className="bad strong">{formatCount(failures, 'action')} failed</span>
            </ViewLink>
          )}
        </p>
        {testerNote && (
          <p className="tester-note" tabIndex={0}>
            {testerNote}
          </p>
        )}
      </div>
      <Button icon="close" label="Close the recording" onClick={() => closeRecording(model)} />
    </div>
  )
}
