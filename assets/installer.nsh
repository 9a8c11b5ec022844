; Puts the tc08 command in a folder that is on every PATH, so that the installer never has to edit the PATH.
!macro customInstall
  FileOpen $0 "$WINDIR\tc08.cmd" w
  FileWrite $0 '@"$INSTDIR\resources\command\tc08.cmd" %*$\r$\n'
  FileClose $0
!macroend

!macro customUnInstall
  Delete "$WINDIR\tc08.cmd"
!macroend
