@echo off
rem Double-click this on Windows to install peda and open its page.
setlocal
pushd "%~dp0"
rem Inside a ZIP file, Windows unpacks only the file that was clicked.
if not exist start.py goto zipped

rem Looking for Python must not start a download that nobody sees.
set "PYTHON_MANAGER_AUTOMATIC_INSTALL=false"
set "PYLAUNCHER_ALLOW_INSTALL="
set "PYLAUNCHER_ALWAYS_INSTALL="

rem Take the first Python that can run peda. Failing that, take any: start.py then says what is wrong with it.
set "launcher="
for %%P in ("py -3.15" "py -3.14" "py -3.13" "py -3.12" "py -3.11" "python" "py -3") do (
    if not defined launcher call :try %%P "start.py check"
)
for %%P in ("py -3" "python") do (
    if not defined launcher call :try %%P "-c pass"
)
if not defined launcher goto missing
call %launcher% start.py %*
if "%errorlevel%"=="0" exit /b 0
goto failed

:try
call %~1 %~2 <nul >nul 2>nul
if "%errorlevel%"=="0" set "launcher=%~1"
exit /b

:zipped
echo Unpack the ZIP file first: right-click it, choose "Extract All", and open start.bat in the new folder.
echo Faites d'abord un clic droit sur le fichier ZIP, puis "Extraire tout". Ouvrez start.bat dans le nouveau dossier.
goto failed

:missing
echo peda needs Python. Install it from python.org, and double-click this file again.
echo If you have only the Python install manager, first type: py install 3.15
echo peda a besoin de Python. Installez-le depuis python.org, puis relancez ce fichier.
echo Si vous n'avez que le gestionnaire d'installation de Python, tapez d'abord : py install 3.15

:failed
pause
exit /b 1
