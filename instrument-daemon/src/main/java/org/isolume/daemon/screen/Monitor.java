package org.isolume.daemon.screen;

import com.google.protobuf.ByteString;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.isolume.core.Text;
import org.isolume.daemon.ddc.DdcTarget;
import org.isolume.v1.AttachedDisplay;

/**
 * A monitor that shows part of the desktop. Its place and size are in device pixels.
 *
 * @param handle what its {@link Video} knows it by
 * @param screen which X screen it is on; zero elsewhere
 */
record Monitor(
    String connector,
    ByteString edid,
    int x,
    int y,
    int width,
    int height,
    String handle,
    int screen) {

  /** Returns the display's key, which is safe as a file name. */
  String key() {
    String identity =
        parsed()
            .map(
                it ->
                    Text.format(
                        "%s%04X-%s", it.manufacturer(), it.productCode(), it.serialNumber()))
            .orElse("monitor");
    return (identity + "@" + connector).replaceAll("[^\\w.@-]", "_");
  }

  AttachedDisplay describe(List<Monitor> all) {
    AttachedDisplay.Builder display =
        AttachedDisplay.newBuilder()
            .setKey(key())
            .setConnector(connector)
            .setEdid(edid)
            .setWidth(width)
            .setHeight(height);
    parsed()
        .ifPresent(
            it ->
                display
                    .setManufacturer(it.manufacturer())
                    .setModel(it.model())
                    .setSerialNumber(it.serialNumber()));
    long alike = all.stream().filter(other -> other.parsed().equals(parsed())).count();
    return display.setSerialAmbiguous(display.getSerialNumber().isEmpty() || alike > 1).build();
  }

  DdcTarget ddcTarget(List<Monitor> all) {
    Edid identity = parsed().orElse(new Edid("", 0, "", ""));
    return new DdcTarget(
        identity.manufacturer(),
        identity.model(),
        identity.serialNumber(),
        connector,
        all.stream()
            .filter(other -> other.parsed().equals(parsed()))
            .map(Monitor::connector)
            .collect(Collectors.toSet()),
        all.size() == 1);
  }

  private Optional<Edid> parsed() {
    return Edid.parse(edid.toByteArray());
  }
}
