@echo off
rem Starts Isolume. JAVA_HOME picks the Java, and ISOLUME_JAVA_OPTS adds to its options.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
if exist "%~dp0..\runtime\bin\java.exe" set "JAVA=%~dp0..\runtime\bin\java"
"%JAVA%" -version >nul 2>&1
if errorlevel 1 (
  echo isolume: Java 17 or later is needed. Install it, or set JAVA_HOME. 1>&2
  exit /b 3
)

set "OPTIONS=-XX:+UseSerialGC -XX:TieredStopAtLevel=1"
if "%~1"=="serve" set "OPTIONS=--add-exports java.base/jdk.internal.module=ALL-UNNAMED -XX:+ExitOnOutOfMemoryError"
if "%~1"=="open" set "OPTIONS=%OPTIONS% --add-exports java.base/jdk.internal.module=ALL-UNNAMED"
if "%~1"=="apply" set "OPTIONS=-XX:+UseSerialGC -Xms96m -Xmn32m -XX:SurvivorRatio=2"
if "%~1"=="render" set "OPTIONS="
if "%~1"=="camera" set "OPTIONS="
if "%~1"=="daemon" set OPTIONS="@%~dp0daemon.options"

rem Isolume writes UTF-8.
chcp 65001 >nul
"%JAVA%" -Dsun.misc.unsafe.memory.access=allow %OPTIONS% %ISOLUME_JAVA_OPTS% -jar "%~dp0..\isolume.jar" %*
exit /b %ERRORLEVEL%
