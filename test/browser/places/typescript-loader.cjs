module.exports = async function compile(source) {
  const done = this.async()
  const { default: ts } = await import('typescript')
  const { outputText, sourceMapText } = ts.transpileModule(source, {
    fileName: this.resourcePath,
    compilerOptions: {
      jsx: 'react-jsx',
      module: 'esnext',
      target: 'es2022',
      sourceMap: true,
      inlineSources: true,
    },
  })
  const map = { ...JSON.parse(sourceMapText), sources: [this.resourcePath] }
  done(null, outputText.replace(/\/\/# sourceMappingURL=.*$/, ''), map)
}
