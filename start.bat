@echo off
rem Double-click this on Windows to install peda and open its page.
pushd "%~dp0"
rem Without Python, "python" is a stub that opens the Store, so each name is tried first.
set "launcher="
python -c "" >nul 2>nul && set "launcher=python"
py -3 -c "" >nul 2>nul && set "launcher=py -3"
if not defined launcher goto missing
%launcher% start.py %*
if errorlevel 1 pause
exit /b

:missing
echo peda needs Python. Install it from python.org, and double-click this file again.
echo peda a besoin de Python. Installez-le depuis python.org, puis relancez ce fichier.
pause
exit /b 1
