package org.isolume.cli.serve;

import java.util.List;
import org.isolume.cli.dicom.DicomOptions;
import org.isolume.gateway.config.Binding;
import org.isolume.gateway.rendering.RenderingSettings;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of {@code serve} for the gateway's modules. */
final class GatewayOptions {
  @Mixin private DicomOptions dicom = new DicomOptions();

  @Option(
      names = "--demo",
      description = "Add an emulated fleet with a history, to try Isolume on.")
  boolean demo;

  /** Each becomes a bean in the gateway. */
  List<?> moduleSettings(Binding binding) {
    return List.of(dicom.settings(binding), new RenderingSettings(dicom.pacsWeb(binding)));
  }
}
