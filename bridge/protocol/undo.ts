export const undoTables = {}

export const undoCommands = {}
