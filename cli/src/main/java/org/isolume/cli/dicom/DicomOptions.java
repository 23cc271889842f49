package org.isolume.cli.dicom;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.isolume.cli.common.JsonFile;
import org.isolume.cli.help.FlagGroup;
import org.isolume.core.BadInputException;
import org.isolume.gateway.config.Binding;
import org.isolume.gateway.dicom.config.DicomSettings;
import org.isolume.gateway.dicom.relay.DicomWeb;
import org.isolume.gateway.dicomio.DimseTls;
import org.isolume.rpc.Channels;
import org.isolume.v1.DicomConfig;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The DICOM flags of {@code serve}. */
@FlagGroup("DICOM")
public final class DicomOptions {
  static final String AE_TITLE = "ISOLUME";

  private static final int USUAL_PORT = 11112;
  private static final String CREDENTIALS = "ISOLUME_PACS_CREDENTIALS";

  @Option(
      names = "--dicom-port",
      paramLabel = "P",
      description =
          "Accept DICOM associations on this port. 11112 with --pacs or --dicom-config, else none.")
  private @Nullable Integer port;

  @Option(
      names = "--dicom-bind",
      paramLabel = "HOST",
      description = "Accept them on this address, not the gateway's.")
  private @Nullable String host;

  @Option(
      names = "--ae-title",
      paramLabel = "AE",
      description = "The AE title. ISOLUME by default.")
  private String aeTitle = AE_TITLE;

  @Option(
      names = "--pacs",
      paramLabel = "AE@HOST:PORT",
      description = "Forward instances to this PACS by C-STORE.")
  private @Nullable String pacs;

  @Option(names = "--pacs-tls", description = "Use TLS for --pacs.")
  private boolean pacsTls;

  @Option(
      names = "--pacs-as-caller",
      description = "Call --pacs with each caller's own AE title, not the gateway's.")
  private boolean asCaller;

  @Option(
      names = "--pacs-web",
      paramLabel = "URL",
      description =
          "The PACS's DICOMweb address, to fetch from for rendering and, with no other"
              + " destination, to forward to. Put user:password in "
              + CREDENTIALS
              + ".")
  private @Nullable String pacsWeb;

  @Option(
      names = "--dicom-action",
      paramLabel = "ACTION",
      description =
          "For presentation states: record (the default), annotate, require or require+annotate.")
  private String action = "";

  @Option(
      names = "--dicom-allow",
      paramLabel = "AE[@NET]",
      split = ",",
      description = "Admit only these callers, such as READ1 or 'CT*@10.1.0.0/16'.")
  private List<String> allowed = new ArrayList<>();

  @Option(
      names = "--dicom-router",
      paramLabel = "AE[@NET]",
      split = ",",
      description = "Callers that pass on what others made: only an instance's own names count.")
  private List<String> routers = new ArrayList<>();

  @Option(
      names = "--dicom-unnamed-within",
      paramLabel = "MINUTES",
      description =
          "Take a presentation state that names no station for its sender's only if it arrives"
              + " this soon after its creation. By default, at any age.")
  private @Nullable Integer unnamedWithinMinutes;

  @Option(
      names = "--dicom-config",
      paramLabel = "JSON",
      description = "A file of destinations, routes and allowed callers.")
  private @Nullable Path configFile;

  @Option(
      names = "--dicom-max-mib",
      paramLabel = "N",
      description = "Refuse a larger instance. 8192 by default.")
  private int maxMebibytes = 8192;

  @Option(names = "--dicom-tls", description = "Accept associations only over TLS.")
  private boolean listenWithTls;

  @Mixin private RelayOptions relay = new RelayOptions();
  @Mixin private DicomTlsOptions tlsFiles = new DicomTlsOptions();

  public DicomSettings settings(Binding binding) {
    DicomConfig config = config();
    return new DicomSettings(
        aeTitle,
        listener(binding, config),
        tls(binding),
        config,
        System.getenv(CREDENTIALS),
        (long) maxMebibytes << 20);
  }

  /** Where instances are fetched from. */
  public Optional<DicomWeb> pacsWeb(Binding binding) {
    return Optional.ofNullable(pacsWeb)
        .map(url -> new DicomWeb(url, System.getenv(CREDENTIALS), tls(binding).context()));
  }

  private DimseTls tls(Binding binding) {
    return tlsFiles.load(binding.certificate(), binding.privateKey());
  }

  private DicomSettings.@Nullable Listener listener(Binding binding, DicomConfig config) {
    if (port == null && pacs == null && configFile == null && host == null && !listenWithTls) {
      return null;
    }
    String address = Objects.requireNonNullElse(host, binding.host());
    if (!Channels.isLoopback(address)
        && config.getAllowedCallersCount() == 0
        && !(listenWithTls && tlsFiles.namesTrust())) {
      throw new BadInputException(
          "Accepting DICOM on "
              + address
              + " needs --dicom-allow ('*' admits anyone), or --dicom-tls with --dicom-trust.");
    }
    return new DicomSettings.Listener(
        address, Objects.requireNonNullElse(port, USUAL_PORT), listenWithTls);
  }

  /** The file's, with what the flags add. */
  private DicomConfig config() {
    DicomConfig.Builder config = DicomConfig.newBuilder();
    if (configFile != null) {
      JsonFile.read(configFile, "a DICOM configuration", config);
    }
    if (pacs != null) {
      config
          .addDestinationsBuilder()
          .setName(DicomSettings.PACS)
          .setAddress(pacs)
          .setTls(pacsTls)
          .setAsCaller(asCaller);
    } else if (pacsTls || asCaller) {
      throw new BadInputException((pacsTls ? "--pacs-tls" : "--pacs-as-caller") + " needs --pacs.");
    } else if (pacsWeb != null && config.getDestinationsCount() == 0) {
      config.addDestinationsBuilder().setName(DicomSettings.PACS).setAddress(pacsWeb);
    }
    relay.addTo(config.getRelayBuilder());
    if (pacsWeb != null) {
      config.getRelayBuilder().setWebAddress(pacsWeb);
    }
    if (unnamedWithinMinutes != null) {
      config.setUnnamedWithinMinutes(unnamedWithinMinutes);
    }
    config.addRoutesBuilder().setAction(action);
    return config.addAllAllowedCallers(allowed).addAllRouters(routers).build();
  }
}
