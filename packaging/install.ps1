<#
.SYNOPSIS
Installs or upgrades Isolume with no questions, enrols the computer, and starts the daemon at each
logon. It is for sites that deploy zips instead of the MSI. THIS SCRIPT HAS NEVER BEEN RUN.

.DESCRIPTION
Run it as SYSTEM or an administrator, in 64-bit PowerShell. It can run again and again: the same
archives are not unpacked twice, and an enrolled computer spends no use of the code. It exits with
0 or 1, and logs to %SystemRoot%\Logs\isolume-install.log.

.EXAMPLE
powershell -NoProfile -ExecutionPolicy Bypass -File install.ps1 -Server qa.example.org:50051 -Code CODE
#>
param(
    # Isolume's zip, and that of a Java runtime, 17 or later. By default both lie beside the script.
    [string]$Archive,
    [string]$Runtime,
    # The gateway's gRPC address, and a code from 'isolume enrolment --uses N'.
    [string]$Server,
    [string]$Code,
    # The certificate authority to trust for the gateway, as PEM.
    [string]$Ca,
    # A daemon.conf for every user.
    [string]$Config,
    # Removes the program. The enrolment, the results and the users' data stay.
    [switch]$Uninstall
)

$ErrorActionPreference = 'Stop'
$ProgressPreference = 'SilentlyContinue'
$program = Join-Path $env:ProgramFiles 'isolume'
$jar = Join-Path $program 'isolume.jar'
$log = Join-Path $env:SystemRoot 'Logs\isolume-install.log'
$logon = 'HKLM:\SOFTWARE\Microsoft\Windows\CurrentVersion\Run'

function Remove-Program {
    Get-Process java, javaw -ErrorAction SilentlyContinue |
        Where-Object { $_.Path -like (Join-Path $program 'runtime\bin\*') } |
        ForEach-Object { $_.Kill(); $_.WaitForExit() }
    if (Test-Path $program) { Remove-Item $program -Recurse -Force }
}

function Install-Program {
    $stamp = Join-Path $program 'installed.txt'
    $hashes = (Get-FileHash -LiteralPath $Archive, $Runtime).Hash -join ' '
    if ((Test-Path $stamp) -and (Get-Content $stamp) -eq $hashes) { return }

    # The old version goes only once the new one is whole.
    $stage = "$program.new"
    if (Test-Path $stage) { Remove-Item $stage -Recurse -Force }
    Expand-Archive -LiteralPath $Archive $stage
    Expand-Archive -LiteralPath $Runtime "$stage\java"
    $java = Get-ChildItem "$stage\java" -Recurse -Filter java.exe | Select-Object -First 1
    if (-not $java) { throw "There is no java.exe in $Runtime." }
    Move-Item $java.Directory.Parent.FullName "$stage\isolume\runtime"
    Remove-Program
    Move-Item "$stage\isolume" $program
    Remove-Item $stage -Recurse -Force
    Set-Content $stamp $hashes
}

# A service has no desktop, so the daemon starts in each user's session.
function Register-Daemon {
    $javaw = Join-Path $program 'runtime\bin\javaw.exe'
    Set-ItemProperty $logon Isolume "`"$javaw`" -Xint -Xmx8m -XX:+UseSerialGC -cp `"$jar`" org.isolume.cli.windows.Watchdog"

    # Windows refuses a table that is far from linear without this, and a restart.
    reg add 'HKLM\SOFTWARE\Microsoft\Windows NT\CurrentVersion\ICM' /v GdiIcmGammaRange /t REG_DWORD /d 256 /f | Out-Null
    if ($LASTEXITCODE -ne 0) { throw 'Cannot set GdiIcmGammaRange.' }
}

# The steps that the MSI takes too: the computer's folder, its configuration and its enrolment.
function Register-Computer {
    $env:ISOLUME_ENROLMENT_CODE = $Code
    $words = @('configure', "server=$Server")
    if ($Ca) { $words += "ca=$(Convert-Path -LiteralPath $Ca)" }
    if ($Config) { $words += "config=$(Convert-Path -LiteralPath $Config)" }
    $java = Join-Path $program 'runtime\bin\java.exe'
    & $java -cp $jar org.isolume.cli.windows.InstallerSteps @words
    if ($LASTEXITCODE -ne 0) { throw "The computer could not be set up. The reason is in $log." }
    & $java -cp $jar org.isolume.cli.windows.InstallerSteps start
}

# Not a transcript, which would hold the command line and so the code.
function Write-Log([string]$line) {
    Add-Content $log "$(Get-Date -Format s) $line"
}

try {
    if (-not [Environment]::Is64BitProcess) { throw 'Use 64-bit PowerShell, from %SystemRoot%\Sysnative.' }
    # Version 0.2.0 started the daemon as a task.
    Unregister-ScheduledTask Isolume -Confirm:$false -ErrorAction SilentlyContinue
    if ($Uninstall) {
        Remove-ItemProperty $logon Isolume -ErrorAction SilentlyContinue
        Remove-Program
        Write-Log 'Removed.'
        exit 0
    }
    if ([bool]$Server -ne [bool]$Code) { throw '-Server and -Code go together.' }
    if (-not $Archive) { $Archive = Join-Path $PSScriptRoot 'isolume.zip' }
    if (-not $Runtime) { $Runtime = Join-Path $PSScriptRoot 'runtime.zip' }
    Install-Program
    Register-Daemon
    Register-Computer
    Write-Log 'Installed.'
    exit 0
} catch {
    Write-Log "Failed: $_"
    [Console]::Error.WriteLine("isolume: $_")
    exit 1
}
