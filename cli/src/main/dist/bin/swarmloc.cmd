@echo off
rem Runs swarmloc. JAVA_HOME chooses the JVM, and JAVA_OPTS reaches it. Untested on Windows.
setlocal DisableDelayedExpansion

set "java=java"
if defined JAVA_HOME set "java=%JAVA_HOME:"=%\bin\java"
"%java%" -version >nul 2>&1
if errorlevel 1 (
  echo swarmloc: needs Java 17 or later: put it on the PATH, or set JAVA_HOME 1>&2
  exit /b 70
)

rem The JVM's own warnings would go to stdout, which is for results.
set "flags=-Xlog:disable -Xlog:all=warning:stderr -Dsun.misc.unsafe.memory.access=allow"
if "%~1"=="serve" set "flags=%flags% -XX:+ExitOnOutOfMemoryError"
"%java%" %flags% %JAVA_OPTS% -jar "%~dp0..\swarmloc-cli.jar" %*
exit /b %ERRORLEVEL%
