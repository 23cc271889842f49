package org.isolume.cli.serve;

import java.util.ArrayList;
import java.util.List;
import org.isolume.cli.demo.DemoFleet;
import org.isolume.cli.dicom.DicomOptions;
import org.isolume.gateway.GatewayContext;
import org.isolume.gateway.GatewayPart;
import org.isolume.gateway.dashboard.Dashboard;
import org.isolume.gateway.dicom.DicomGateway;
import org.isolume.gateway.rendering.RenderingPart;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The parts of the gateway, and as mixins the flags of {@code serve} that they take. */
final class GatewayParts {
  @Mixin private DicomOptions dicom = new DicomOptions();

  @Option(
      names = "--demo",
      description = "Add an emulated fleet with a history, to try Isolume on.")
  boolean demo;

  List<GatewayPart> create(GatewayContext context) {
    List<GatewayPart> parts = new ArrayList<>();
    // DICOM
    parts.add(
        new DicomGateway(dicom.settings(context.binding()), context.channel(), context.data()));

    // Rendering
    parts.add(new RenderingPart(context, dicom.pacsWeb(context.binding())));

    // Dashboard
    parts.add(new Dashboard(context));
    if (demo) {
      parts.add(new DemoFleet(context.channel()));
    }

    return parts;
  }
}
