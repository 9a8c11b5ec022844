# Run through `npm run package`: see docs/maintainers/packaging.md.
appId: org.tc08recorder.app
copyright: Copyright © 2026 TC-08 Recorder contributors
artifactName: ${name}-${version}-${os}-${arch}.${ext}
directories:
  output: release
  buildResources: assets
publish: null

extraMetadata:
  main: dist/desktop.js
  desktopName: tc08-recorder.desktop
files:
  - dist/**
  - '!dist/{types,package.json}'
  - '!**/*.map'
  - '!node_modules/@photostructure/sqlite/{src,scripts,prebuilds}/**'
  - node_modules/@photostructure/sqlite/prebuilds/${platform}-${arch}/**
  - '!node_modules/koffi/{doc,lib,vendor}/**'
  - '!node_modules/@types/**'
extraResources:
  - LICENSE
  - from: dist/THIRD-PARTY-NOTICES.txt
    to: THIRD-PARTY-NOTICES.txt
# The native modules ship N-API prebuilds, which suit Node and Electron alike.
npmRebuild: false
asarUnpack:
  - '**/*.node'
afterPack: scripts/lib/add-command.mjs

electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  onlyLoadAppFromAsar: true
  enableEmbeddedAsarIntegrityValidation: true
  grantFileProtocolExtraPrivileges: false
  # Changing a fuse breaks the signature, without which Apple silicon runs nothing.
  resetAdHocDarwinSignature: true

fileAssociations:
  - ext: tc08
    name: TC-08 recording
    description: TC-08 recording
    mimeType: application/x-tc08-recording

win:
  target: nsis
nsis:
  oneClick: false
  # A lab's computer has many users, and the vendor's driver needs an administrator anyway.
  perMachine: true
  include: assets/installer.nsh

mac:
  target: dmg
  category: public.app-category.utilities

linux:
  # Each for the processor that packages it, since the command's Node comes from there: x64, or arm64 for a Raspberry Pi.
  target: [deb, AppImage]
  category: Science
  icon: assets/icons
  synopsis: Recorder for the USB TC-08 thermocouple logger
  maintainer: TC-08 Recorder contributors
  syncDesktopName: true
  desktop:
    entry:
      Name: TC-08 Recorder
      Keywords: thermocouple;temperature;logger;
  extraResources:
    - from: assets/95-tc08.rules
      to: 95-tc08.rules
deb:
  packageCategory: science
  # Debian 13 and Ubuntu 24.04 have the t64 names.
  depends:
    - libgtk-3-0t64 | libgtk-3-0
    - libasound2t64 | libasound2
    - libnss3
    - libgbm1
    - libnotify4
    - libxss1
    - libxtst6
  recommends: [libsecret-1-0, xdg-utils]
  fpm:
    - assets/95-tc08.rules=/usr/lib/udev/rules.d/95-tc08.rules
    - assets/usr-bin-tc08=/usr/bin/tc08
    - LICENSE=/usr/share/doc/tc08-recorder/copyright
