appId: org.tc08recorder.app
productName: TC-08 Recorder
directories:
  output: release
  buildResources: assets
files:
  - dist/**
  - '!dist/types'
extraMetadata:
  main: dist/desktop.js
# The native modules ship N-API prebuilds, which suit Node and Electron alike.
npmRebuild: false
asarUnpack:
  - '**/*.node'
linux:
  target: dir
  category: Science
