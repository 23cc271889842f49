-- What wixl cannot express, in Windows Installer's SQL, one statement a line.

UPDATE `Property` SET `Value` = 'OLDER;NEWER;SERVER;CODE;CA;CONFIG' WHERE `Property` = 'SecureCustomProperties'

-- Other calibration software may rely on this value, so it is permanent (16) as well as 64-bit (256) and in the registry (4).
UPDATE `Component` SET `Attributes` = 276 WHERE `Component` = 'GammaRange'

-- The command is appended to the system's PATH, and taken out again at removal.
CREATE TABLE `Environment` (`Environment` CHAR(72) NOT NULL, `Name` CHAR(255) NOT NULL LOCALIZABLE, `Value` CHAR(255) LOCALIZABLE, `Component_` CHAR(72) NOT NULL PRIMARY KEY `Environment`)
INSERT INTO `Environment` (`Environment`, `Name`, `Value`, `Component_`) VALUES ('Path', '=-*PATH', '[~];[INSTALLDIR]bin', 'Logon')
INSERT INTO `InstallExecuteSequence` (`Action`, `Sequence`) VALUES ('RemoveEnvironmentStrings', 3300)
INSERT INTO `InstallExecuteSequence` (`Action`, `Sequence`) VALUES ('WriteEnvironmentStrings', 5200)

-- The Start menu.
INSERT INTO `Shortcut` (`Shortcut`, `Directory_`, `Name`, `Component_`, `Target`, `Arguments`, `Description`, `Icon_`) VALUES ('Desk', 'ProgramMenuFolder', 'Isolume', 'Logon', '[INSTALLDIR]runtime\bin\javaw.exe', '-XX:+UseSerialGC -XX:TieredStopAtLevel=1 -jar "[INSTALLDIR]isolume.jar" desk', 'Calibrate and check the displays of this computer', 'isolume.ico')
INSERT INTO `Shortcut` (`Shortcut`, `Directory_`, `Name`, `Component_`, `Target`, `Arguments`, `Description`, `Icon_`) VALUES ('Open', 'ProgramMenuFolder', 'ISOLUM~2|Isolume in the browser', 'Logon', '[INSTALLDIR]runtime\bin\javaw.exe', '--add-exports java.base/jdk.internal.module=ALL-UNNAMED -XX:+UseSerialGC -XX:TieredStopAtLevel=1 -jar "[INSTALLDIR]isolume.jar" open', 'Check spreadsheets of readings and keep their reports', 'isolume.ico')
INSERT INTO `InstallExecuteSequence` (`Action`, `Sequence`) VALUES ('RemoveShortcuts', 3200)
INSERT INTO `InstallExecuteSequence` (`Action`, `Sequence`) VALUES ('CreateShortcuts', 4500)

-- Each step is a program (34) that runs in the transaction (1024) as SYSTEM (2048). The status of Stop
-- and Start is ignored (64), and Configure's command line, which holds the code, is not logged (8192).
INSERT INTO `CustomAction` (`Action`, `Type`, `Source`, `Target`) VALUES ('Stop', 3170, 'INSTALLDIR', '"[INSTALLDIR]runtime\bin\javaw.exe" -cp isolume.jar org.isolume.cli.windows.InstallerSteps stop')
INSERT INTO `CustomAction` (`Action`, `Type`, `Source`, `Target`) VALUES ('Configure', 11298, 'INSTALLDIR', '"[INSTALLDIR]runtime\bin\javaw.exe" -cp isolume.jar org.isolume.cli.windows.InstallerSteps configure "server=[SERVER]" "code=[CODE]" "ca=[CA]" "config=[CONFIG]" "package=[OriginalDatabase]"')
INSERT INTO `CustomAction` (`Action`, `Type`, `Source`, `Target`) VALUES ('Start', 3170, 'INSTALLDIR', '"[INSTALLDIR]runtime\bin\javaw.exe" -cp isolume.jar org.isolume.cli.windows.InstallerSteps start')
INSERT INTO `InstallExecuteSequence` (`Action`, `Condition`, `Sequence`) VALUES ('Stop', 'Installed AND (REMOVE OR REINSTALL)', 1900)
INSERT INTO `InstallExecuteSequence` (`Action`, `Condition`, `Sequence`) VALUES ('Configure', 'NOT REMOVE', 5800)
INSERT INTO `InstallExecuteSequence` (`Action`, `Condition`, `Sequence`) VALUES ('Start', 'NOT REMOVE', 6500)
