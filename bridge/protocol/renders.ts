export const rendersTables = {}

export const rendersCommands = {}
