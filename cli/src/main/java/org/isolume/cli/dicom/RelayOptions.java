package org.isolume.cli.dicom;

import java.util.ArrayList;
import java.util.List;
import org.isolume.cli.help.FlagGroup;
import org.isolume.v1.DicomConfig;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of {@code serve} that let callers search the PACS and retrieve from it. */
@FlagGroup("Serving viewers")
final class RelayOptions {
  @Option(
      names = "--web-relay",
      description = "Pass QIDO-RS and WADO-RS on to --pacs-web, for the clinician role.")
  private boolean web;

  @Option(
      names = "--viewer-origin",
      paramLabel = "URL",
      split = ",",
      description =
          "Let pages from these origins use DICOMweb, ask for states and report studies (CORS).")
  private List<String> origins = new ArrayList<>();

  @Option(
      names = "--web-address",
      paramLabel = "URL",
      description = "The gateway's DICOMweb address as viewers reach it, behind a proxy.")
  private @Nullable String publicAddress;

  @Option(
      names = "--dicom-query-allow",
      paramLabel = "AE[@NET]",
      split = ",",
      description = "Relay C-FIND and C-MOVE to the PACS for these callers.")
  private List<String> queryCallers = new ArrayList<>();

  @Option(
      names = "--dicom-move-to",
      paramLabel = "AE",
      split = ",",
      description = "Allow only these destinations of a C-MOVE.")
  private List<String> moveDestinations = new ArrayList<>();

  @Option(
      names = "--dicom-commit-for",
      paramLabel = "AE@HOST:PORT",
      split = ",",
      description =
          "Relay storage commitment to the PACS for these senders, and report to them there.")
  private List<String> commitmentSenders = new ArrayList<>();

  void addTo(DicomConfig.Relay.Builder relay) {
    relay
        .setWeb(web || relay.getWeb())
        .addAllOrigins(origins)
        .addAllCommitmentSenders(commitmentSenders)
        .addAllQueryCallers(queryCallers)
        .addAllMoveDestinations(moveDestinations);
    if (publicAddress != null) {
      relay.setPublicAddress(publicAddress);
    }
  }
}
