# Installs the built installer for this user, tests the installed program, and uninstalls it.
$ErrorActionPreference = 'Stop'
$setup = (Get-Item "$PSScriptRoot\..\dist\spectrumpy-*-setup.exe").FullName
$folder = "$env:LOCALAPPDATA\Programs\spectrumpy"
$shortcut = Join-Path ([Environment]::GetFolderPath('Programs')) 'spectrumpy.lnk'
$ending = 'HKCU:\Software\Classes\.spectrumpy'
$entry = 'HKCU:\Software\Microsoft\Windows\CurrentVersion\Uninstall\spectrumpy'

function Confirm-That($holds, $fault) {
    if (-not $holds) { throw "The installer's test failed: $fault" }
}

# -Wait covers child processes too, such as the copy of itself that the uninstaller starts.
function Invoke-Silently($program) {
    $status = (Start-Process $program -ArgumentList '/S' -Wait -PassThru).ExitCode
    Confirm-That ($status -eq 0) "$program ended with $status."
}

Confirm-That (-not (Test-Path $entry)) 'spectrumpy is installed here, and would be removed.'
Invoke-Silently $setup
$own = "$folder\mine.spectrumpy"
Set-Content $own 'The work of a user'
Invoke-Silently $setup  # As an upgrade does.

Confirm-That (Test-Path $shortcut) 'there is no Start-menu entry.'
Confirm-That (Test-Path $entry) 'it is not in the list of apps.'
$type = (Get-Item $ending).GetValue('')
$command = (Get-Item "HKCU:\Software\Classes\$type\shell\open\command").GetValue('')
Confirm-That ($command -eq "`"$folder\spectrumpy.exe`" `"%1`"") "a project opens with $command."

python "$PSScriptRoot\smoke.py" $folder
Confirm-That ($LASTEXITCODE -eq 0) 'the installed program does not work.'

Invoke-Silently "$folder\uninstall.exe"
$left = @(Get-ChildItem $folder -Recurse -Name) -join ', '
Confirm-That ($left -eq 'mine.spectrumpy') "the folder should hold the user's file alone, and holds: $left"
foreach ($trace in $shortcut, $ending, $entry) {
    Confirm-That (-not (Test-Path $trace)) "$trace was left behind."
}
Remove-Item $own, $folder
