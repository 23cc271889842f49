package org.isolume.cli.dicom;

import picocli.CommandLine.Command;

/** {@code isolume dicom}. */
@Command(
    name = "dicom",
    description = "Ask the DICOM gateway, test a PACS, or import another vendor's displays.",
    subcommands = {
      StateCommand.class,
      QueuesCommand.class,
      EchoCommand.class,
      DisplaySystemImportCommand.class
    })
public final class DicomCommand {}
