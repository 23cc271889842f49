package org.isolume.cli.serve;

import java.util.ArrayList;
import java.util.List;
import org.isolume.cli.dicom.DicomOptions;
import org.isolume.gateway.config.Binding;
import org.isolume.gateway.http.SingleUser;
import org.isolume.gateway.rendering.RenderingSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of {@code serve} for the gateway's modules. */
final class GatewayOptions {
  @Mixin private DicomOptions dicom = new DicomOptions();

  @Option(
      names = "--demo",
      description = "Add an emulated fleet with a history, to try Isolume on.")
  boolean demo;

  /** Set by {@code isolume open}. */
  @Nullable SingleUser singleUser;

  /** Each becomes a bean in the gateway. */
  List<?> moduleSettings(Binding binding) {
    List<Object> settings =
        new ArrayList<>(
            List.of(dicom.settings(binding), new RenderingSettings(dicom.pacsWeb(binding))));
    if (singleUser != null) {
      settings.add(singleUser);
    }
    return settings;
  }
}
