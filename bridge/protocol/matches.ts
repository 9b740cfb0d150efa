export const matchesTables = {}

export const matchesCommands = {}
