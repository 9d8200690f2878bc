@echo off
rem Runs an installed Maven of 3.8.7 or newer, or else fetches the release named in .mvn\wrapper.
rem Fetching takes curl, certutil and tar, which come with Windows 10 and newer.
setlocal EnableExtensions DisableDelayedExpansion

set "mvnw_maven="
set "mvnw_version=0"
for %%m in (mvn.cmd) do set "mvnw_maven=%%~$PATH:m"
if not defined mvnw_maven goto wrapped
for /f "tokens=1-5 delims=.- " %%a in ('mvn.cmd --batch-mode --version 2^>nul') do if "%%b"=="Maven" set /a "mvnw_version=%%c * 1000000 + %%d * 1000 + %%e" 2>nul
if %mvnw_version% geq 3008007 goto run

:wrapped
for /f "usebackq tokens=1,* delims==" %%a in ("%~dp0.mvn\wrapper\maven-wrapper.properties") do if "%%a"=="distributionUrl" set "mvnw_url=%%b"
for %%u in ("%mvnw_url:/=\%") do set "mvnw_name=%%~nxu"
set "mvnw_name=%mvnw_name:-bin.tar.gz=%"
set "mvnw_store=%USERPROFILE%\.m2\wrapper"
if defined MAVEN_USER_HOME set "mvnw_store=%MAVEN_USER_HOME%\wrapper"
set "mvnw_maven=%mvnw_store%\%mvnw_name%\bin\mvn.cmd"
if exist "%mvnw_maven%" goto run

set "mvnw_scratch=%mvnw_store%\%mvnw_name%.%RANDOM%"
mkdir "%mvnw_scratch%\maven"
if errorlevel 1 exit /b 1
pushd "%mvnw_scratch%"
if errorlevel 1 exit /b 1
call :fetch
popd
rmdir /s /q "%mvnw_scratch%"
if not exist "%mvnw_maven%" exit /b 1

:run
rem Without "call", which would expand the arguments again, Maven takes over and sets the exit status.
"%mvnw_maven%" %*
exit /b %ERRORLEVEL%

:fetch
curl -fsSL -o maven.tar.gz "%mvnw_url%"
if errorlevel 1 goto unreachable
curl -fsSL -o expected "%mvnw_url%.sha512"
if errorlevel 1 goto unreachable
set "mvnw_expected=none"
set "mvnw_actual="
for /f %%h in (expected) do set "mvnw_expected=%%h"
for /f "skip=1" %%h in ('certutil -hashfile maven.tar.gz SHA512') do if not defined mvnw_actual set "mvnw_actual=%%h"
if /i not "%mvnw_actual%"=="%mvnw_expected%" goto damaged
tar -xzf maven.tar.gz -C maven --strip-components=1
if errorlevel 1 exit /b 1
move maven "..\%mvnw_name%" >nul
exit /b

:unreachable
echo mvnw: cannot download "%mvnw_url%"; install Maven 3.8.7 or newer instead 1>&2
exit /b 1

:damaged
echo mvnw: the checksum of "%mvnw_url%" does not match 1>&2
exit /b 1
