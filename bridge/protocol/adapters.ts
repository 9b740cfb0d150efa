export const adaptersTables = {}

export const adaptersCommands = {}
