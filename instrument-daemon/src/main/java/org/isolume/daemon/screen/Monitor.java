package org.isolume.daemon.screen;

import com.google.protobuf.ByteString;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.isolume.core.Text;
import org.isolume.core.internal.Serials;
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

  /** Whether a key names a monitor with this one's EDID, on any connector. */
  boolean hasIdentityOf(String otherKey) {
    return otherKey
        .substring(0, otherKey.lastIndexOf('@') + 1)
        .equals(key().replaceFirst("[^@]*$", ""));
  }

  boolean hasConnectorOf(String otherKey) {
    return otherKey.endsWith(key().substring(key().lastIndexOf('@')));
  }

  /** Whether both have a serial number, and it and the maker are the same. */
  boolean hasSerialNumberOf(Monitor other) {
    return serial().isPresent() && serial().equals(other.serial());
  }

  Monitor withEdid(ByteString found) {
    return new Monitor(connector, found, x, y, width, height, handle, screen);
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
    return display
        .setSerialAmbiguous(!Serials.isReal(display.getSerialNumber()) || alike > 1)
        .build();
  }

  DdcTarget ddcTarget(List<Monitor> all) {
    Edid identity = parsed().orElse(new Edid("", 0, "", ""));
    return new DdcTarget(
        identity.manufacturer(),
        identity.model(),
        identity.serialNumber(),
        connector,
        connectors(all, other -> other.parsed().equals(parsed())),
        connectors(all, other -> other.parsed().map(Edid::model).equals(parsed().map(Edid::model))),
        all.size() == 1);
  }

  private static Set<String> connectors(List<Monitor> all, Predicate<Monitor> chosen) {
    return all.stream().filter(chosen).map(Monitor::connector).collect(Collectors.toSet());
  }

  private Optional<String> serial() {
    return parsed()
        .filter(it -> Serials.isReal(it.serialNumber()))
        .map(it -> it.manufacturer() + it.serialNumber());
  }

  private Optional<Edid> parsed() {
    return Edid.parse(edid.toByteArray());
  }
}
