package org.isolume.cli.serve;

import java.util.ArrayList;
import java.util.List;
import org.isolume.gateway.GatewayContext;
import org.isolume.gateway.GatewayPart;
import org.isolume.gateway.dashboard.Dashboard;

/** The parts of the gateway, and as mixins the flags of {@code serve} that they take. */
final class GatewayParts {
  List<GatewayPart> create(GatewayContext context) {
    List<GatewayPart> parts = new ArrayList<>();
    // DICOM

    // Rendering

    // Dashboard
    parts.add(new Dashboard(context));

    return parts;
  }
}
