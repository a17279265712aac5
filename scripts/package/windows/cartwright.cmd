@echo off
rem The command line, on the Node that comes with the app.
"%~dp0..\app.asar.unpacked\node_modules\node\bin\node.exe" "%~dp0..\app.asar.unpacked\bin\cartwright.js" %*
