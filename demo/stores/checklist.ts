export const releaseChecklist = [
  'Write the release notes #chore tomorrow',
  'Try the upgrade on a copy of real data #chore !',
  'Take new screenshots #design',
]
