; The per-user Windows installer. nsis.py compiles it, and supplies the names in capitals.
; The Russian and French messages below are model-translated.

Target ${TARGET}-unicode
SetCompressor /SOLID lzma
RequestExecutionLevel user
ManifestDPIAware true

!include LogicLib.nsh
!include MUI2.nsh
!include WinVer.nsh
!include x64.nsh

!define PROGRAM "$INSTDIR\spectrumpy.exe"
!define SHORTCUT "$SMPROGRAMS\spectrumpy.lnk"
!define CLASSES "Software\Classes"
!define FILE_TYPE "spectrumpy.projection"
!define APPS_ENTRY "Software\Microsoft\Windows\CurrentVersion\Uninstall\spectrumpy"

Name "spectrumpy"
BrandingText "spectrumpy ${VERSION}"
OutFile "${OUTPUT}"
InstallDir "$LOCALAPPDATA\Programs\spectrumpy"
InstallDirRegKey HKCU "${APPS_ENTRY}" InstallLocation

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_LANGDLL_ALLLANGUAGES
!define MUI_LANGDLL_ALWAYSSHOW
!define MUI_LANGDLL_WINDOWTITLE "spectrumpy"
!define MUI_LANGDLL_INFO "Language / Язык / Langue"
!define MUI_LANGDLL_REGISTRY_ROOT HKCU
!define MUI_LANGDLL_REGISTRY_KEY "${APPS_ENTRY}"
!define MUI_LANGDLL_REGISTRY_VALUENAME InstallerLanguage
!define MUI_WELCOMEPAGE_TEXT "$(Welcome)"
!define MUI_FINISHPAGE_RUN "${PROGRAM}"
!define MUI_UNCONFIRMPAGE_TEXT_TOP "$(Farewell)"

!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English
!insertmacro MUI_LANGUAGE Russian
!insertmacro MUI_LANGUAGE French
!insertmacro MUI_RESERVEFILE_LANGDLL

!macro Message name english russian french
    LangString ${name} ${LANG_ENGLISH} "${english}"
    LangString ${name} ${LANG_RUSSIAN} "${russian}"
    LangString ${name} ${LANG_FRENCH} "${french}"
!macroend

!insertmacro Message Welcome \
    "spectrumpy projects an HIV epidemic and helps to plan the response.$\n$\nIt will be installed for your account only. It needs neither administrator rights nor the internet." \
    "spectrumpy строит прогноз эпидемии ВИЧ и помогает планировать ответные меры.$\n$\nПрограмма будет установлена только для вашей учётной записи. Права администратора и интернет не нужны." \
    "spectrumpy projette une épidémie de VIH et aide à planifier la riposte.$\n$\nIl sera installé pour votre compte seulement. Il ne demande ni droits d’administrateur ni accès à Internet."
!insertmacro Message Farewell \
    "spectrumpy will be removed. Your projections and settings will be kept." \
    "Программа spectrumpy будет удалена. Ваши прогнозы и настройки сохранятся." \
    "spectrumpy va être supprimé. Vos projections et vos paramètres seront conservés."
!insertmacro Message StillOpen \
    "spectrumpy is open. Save your work, close it, and try again." \
    "Программа spectrumpy открыта. Сохраните работу, закройте её и повторите попытку." \
    "spectrumpy est ouvert. Enregistrez votre travail, fermez-le, puis réessayez."
!insertmacro Message OldWindows \
    "spectrumpy needs 64-bit Windows 10 (version 1809) or later." \
    "Для spectrumpy нужна 64-разрядная Windows 10 (версия 1809) или новее." \
    "spectrumpy nécessite Windows 10 (version 1809) ou ultérieur, en 64 bits."
!insertmacro Message Projection \
    "spectrumpy projection" "Прогноз spectrumpy" "Projection spectrumpy"

; Windows refuses to open a running program for writing.
!macro WaitUntilClosed file
    ${DoWhile} ${FileExists} "${file}"
        ClearErrors
        FileOpen $0 "${file}" a
        ${IfNot} ${Errors}
            FileClose $0
            ${Break}
        ${EndIf}
        ${If} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "$(StillOpen)" /SD IDCANCEL IDCANCEL`
            SetErrorLevel 2
            Quit
        ${EndIf}
    ${Loop}
!macroend

!macro RequireClosed
    !insertmacro WaitUntilClosed "${PROGRAM}"
    !insertmacro WaitUntilClosed "$INSTDIR\spectrumpy-cli.exe"
!macroend

!macro AnnounceFileTypes
    System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
!macroend

Function .onInit
    ${IfNot} ${RunningX64}
    ${OrIfNot} ${AtLeastBuild} 17763
        MessageBox MB_ICONSTOP "$(OldWindows)" /SD IDOK
        Abort
    ${EndIf}
    !insertmacro MUI_LANGDLL_DISPLAY
FunctionEnd

Section
    !insertmacro RequireClosed
    ; An earlier version goes first, so that none of its libraries stays among the new ones.
    ${If} ${FileExists} "$INSTDIR\uninstall.exe"
    ${AndIf} ${FileExists} "${PROGRAM}"
        ExecWait '"$INSTDIR\uninstall.exe" /S _?=$INSTDIR'
    ${EndIf}

    SetOutPath "$INSTDIR"
    File /r "${FILES}"
    WriteUninstaller "$INSTDIR\uninstall.exe"
    CreateShortcut "${SHORTCUT}" "${PROGRAM}"

    WriteRegStr HKCU "${CLASSES}\.spectrumpy" "" "${FILE_TYPE}"
    WriteRegStr HKCU "${CLASSES}\${FILE_TYPE}" "" "$(Projection)"
    WriteRegStr HKCU "${CLASSES}\${FILE_TYPE}\DefaultIcon" "" "${PROGRAM},0"
    WriteRegStr HKCU "${CLASSES}\${FILE_TYPE}\shell\open\command" "" '"${PROGRAM}" "%1"'
    !insertmacro AnnounceFileTypes

    WriteRegStr HKCU "${APPS_ENTRY}" DisplayName "spectrumpy"
    WriteRegStr HKCU "${APPS_ENTRY}" DisplayVersion "${VERSION}"
    WriteRegStr HKCU "${APPS_ENTRY}" DisplayIcon "${PROGRAM},0"
    WriteRegStr HKCU "${APPS_ENTRY}" InstallLocation "$INSTDIR"
    WriteRegStr HKCU "${APPS_ENTRY}" UninstallString '"$INSTDIR\uninstall.exe"'
    WriteRegStr HKCU "${APPS_ENTRY}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
    WriteRegDWORD HKCU "${APPS_ENTRY}" EstimatedSize ${KILOBYTES}
    WriteRegDWORD HKCU "${APPS_ENTRY}" NoModify 1
    WriteRegDWORD HKCU "${APPS_ENTRY}" NoRepair 1
SectionEnd

Function un.onInit
    ReadRegStr $0 HKCU "${APPS_ENTRY}" InstallerLanguage
    ${If} $0 != ""
        StrCpy $LANGUAGE $0
    ${EndIf}
FunctionEnd

Section Uninstall
    !insertmacro RequireClosed
    !include "${REMOVAL}"
    Delete "$INSTDIR\uninstall.exe"
    RMDir "$INSTDIR"
    Delete "${SHORTCUT}"

    ReadRegStr $0 HKCU "${CLASSES}\.spectrumpy" ""
    ${If} $0 == "${FILE_TYPE}"
        DeleteRegKey HKCU "${CLASSES}\.spectrumpy"
    ${EndIf}
    DeleteRegKey HKCU "${CLASSES}\${FILE_TYPE}"
    DeleteRegKey HKCU "${APPS_ENTRY}"
    !insertmacro AnnounceFileTypes
SectionEnd
