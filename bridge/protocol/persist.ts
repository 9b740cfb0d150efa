export const persistTables = {}

export const persistCommands = {}
