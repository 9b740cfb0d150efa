export { Diff } from '../values/diff.tsx'
export { Preview, previewText } from '../values/preview.tsx'
export { ValueTree } from '../values/value-tree.tsx'
export { Confirm } from './confirm.tsx'
export {
  Button,
  Checkbox,
  Divider,
  Filter,
  InTabOrder,
  Link,
  Segments,
  Select,
  Spacer,
  Toolbar,
} from './controls.tsx'
export {
  formatBytes,
  formatCharacters,
  formatCount,
  formatDuration,
  formatNumber,
  formatTime,
  matchesFilter,
} from './format.ts'
export { Icon } from './icon.tsx'
export { Badge, Details, Empty, Facts, Notice, Section, type Tone } from './layout.tsx'
export {
  Chip,
  EntryLink,
  LeftOut,
  PathLink,
  PathLinks,
  StoreLink,
  useSourceName,
  useStoreName,
  ViewLink,
} from './links.tsx'
export { Split } from './split.tsx'
export { Table, type Column } from './table.tsx'
export { Tree, type TreeRow } from './tree.tsx'
export { isNarrow, useWidth } from './use-width.ts'
